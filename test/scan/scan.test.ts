// What the views hold. Each expected row is worked out from the source beside it.

import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { makeProject, scanFolder } from '../support/project.js';

async function viewOf(files, commands = ['a.c'], targets = ['riscv']) {
  const { store } = await scanFolder(
    makeProject(
      files,
      commands.map((command) => `-nostdinc ${command}`),
    ),
    { targets },
  );
  return (sql) => store.sql.prepare(sql).raw().all();
}
const USES =
  'SELECT name, kind, file, line, col, via, def_line FROM uses ORDER BY file, line, col, kind, name';

describe('uses', () => {
  test('a written name is an expansion, also as an argument; one from a body is nested, at the written call', async () => {
    const source = ['#define LOW 1', '#define MID LOW', '#define ADD(a) (a + MID)', 'x = ADD(', '  MID);'];
    expect((await viewOf({ 'a.c': source.join('\n') }))(USES)).toEqual([
      ['ADD', 'expand', 'a.c', 4, 5, null, 3],
      ['LOW', 'nested', 'a.c', 4, 5, 'MID', 1],
      ['MID', 'nested', 'a.c', 4, 5, 'ADD', 2],
      ['MID', 'expand', 'a.c', 5, 3, null, 2],
      ['LOW', 'nested', 'a.c', 5, 3, 'MID', 1],
    ]);
  });

  test('a name that is only stringified, dropped or not called is not used', async () => {
    const source = ['#define N 1', '#define TEXT(a) #a', '#define DROP(a)', 'TEXT(N) DROP(N) DROP'];
    const query = await viewOf({ 'a.c': source.join('\n') });
    expect(query('SELECT name, col FROM uses ORDER BY col')).toEqual([
      ['TEXT', 1],
      ['DROP', 9],
    ]);
  });

  test('tests, unknown names, #undef and skipped groups', async () => {
    const source = [
      '#define A 1',
      '#if defined A || B',
      '#elif A',
      'A C',
      '#define A 2',
      '#endif',
      '#ifdef C',
      '#endif',
      '#undef A',
    ];
    expect((await viewOf({ 'a.c': source.join('\n') }))(USES)).toEqual([
      ['A', 'test', 'a.c', 2, 13, null, 1],
      ['B', 'undefined', 'a.c', 2, 18, null, null],
      ['A', 'skipped', 'a.c', 3, 7, null, 1],
      ['A', 'skipped', 'a.c', 4, 1, null, 1],
      ['C', 'test', 'a.c', 7, 8, null, null],
      ['A', 'undef', 'a.c', 9, 8, null, 1],
    ]);
  });

  test('def_file is null only for a name that is not defined', async () => {
    const query = await viewOf({ 'a.c': '#if defined __GNUC__ + defined FLAG + defined NONE\n#endif\n' }, [
      '-DFLAG a.c',
    ]);
    expect(query('SELECT name, def_file FROM uses ORDER BY col')).toEqual([
      ['__GNUC__', '<built-in>'],
      ['FLAG', '<command-line>'],
      ['NONE', null],
    ]);
  });

  test('places are physical, and columns count characters', async () => {
    const source = ['#define N 1', '#line 500 "other.c"', '/* é€ */\tN \\', '  N'];
    expect(
      (await viewOf({ 'a.c': source.join('\r\n') }))('SELECT file, line, col FROM uses ORDER BY 2'),
    ).toEqual([
      ['a.c', 3, 10],
      ['a.c', 4, 3],
    ]);
  });

  test('a call that ends in an included file has its uses where they are written', async () => {
    const files = { 'a.c': '#define N 1\n#define F(a) a\nF(N\n#include "rest.h"\n', 'rest.h': ' N)\n' };
    expect((await viewOf(files))('SELECT name, file, line, col FROM uses ORDER BY 2, 4')).toEqual([
      ['F', 'a.c', 3, 1],
      ['N', 'a.c', 3, 3],
      ['N', 'rest.h', 1, 2],
    ]);
  });
});

test('definitions give their origin, parameters and body', async () => {
  const query = await viewOf(
    { 'a.c': '#define  F(a,  rest...)  a/**/+\\\n   1\n#define G()\n#define H (x)\n' },
    ['-DD=2 a.c'],
  );
  expect(
    query(
      "SELECT name, origin, file, line, params, body FROM definitions WHERE length(name) = 1 OR name = '__CHAR_BIT__' ORDER BY name",
    ),
  ).toEqual([
    ['D', 'command-line', null, null, null, '2'],
    ['F', 'source', 'a.c', 1, '["a","rest..."]', 'a + 1'],
    ['G', 'source', 'a.c', 3, '[]', ''],
    ['H', 'source', 'a.c', 4, null, '(x)'],
    ['__CHAR_BIT__', 'builtin', null, null, null, '8'],
  ]);
});

test('a guarded repeat is an include, but gives no skipped use and no inactive region', async () => {
  const files = {
    'a.c': '#include "g.h"\n#include "g.h"\n#include "copy.h"\n#include <gone.h>\n',
    'g.h': '#ifndef G\n#define G\n#define N 1\n#endif\n',
    'copy.h': '#ifndef G\nN\n#endif\n',
  };
  const query = await viewOf(files);
  expect(query('SELECT file, line, spelling, included FROM includes ORDER BY line')).toEqual([
    ['a.c', 1, 'g.h', 'g.h'],
    ['a.c', 2, 'g.h', 'g.h'],
    ['a.c', 3, 'copy.h', 'copy.h'],
    ['a.c', 4, 'gone.h', null],
  ]);
  expect(query("SELECT * FROM uses WHERE kind = 'skipped'")).toEqual([]);
  expect(query('SELECT file, active FROM regions')).toEqual([['g.h', 1]]);
});

test('regions differ by target, and have two rows where the units of one disagree', async () => {
  const header = '#ifdef __arm__\n#elif  FAST\n#else\n#if 1\n#endif\n#endif\n';
  const files = { 'a.c': '#include "p.h"', 'b.c': '#include "p.h"', 'p.h': header };
  const query = await viewOf(files, ['-DFAST a.c', 'b.c'], ['arm-linux-gnueabi', 'riscv']);
  expect(
    query(
      "SELECT substr(target, 1, 3), start_line, end_line, condition, active FROM regions WHERE file = 'p.h' ORDER BY 1, 2, 5",
    ),
  ).toEqual([
    ['arm', 1, 2, '#ifdef __arm__', 1],
    ['arm', 2, 3, '#elif FAST', 0],
    ['arm', 3, 6, '#else', 0],
    ['ris', 1, 2, '#ifdef __arm__', 0],
    ['ris', 2, 3, '#elif FAST', 0],
    ['ris', 2, 3, '#elif FAST', 1],
    ['ris', 3, 6, '#else', 0],
    ['ris', 3, 6, '#else', 1],
    ['ris', 4, 5, '#if 1', 1],
  ]);
});

test('macro_edges has the macros that a body names or pastes, on the targets that define them', async () => {
  const source = [
    '#ifdef __arm__',
    '#define ARM 1',
    '#endif',
    '#define PIN_A 1',
    '#define a 1',
    '#define PIN(a) PIN_##a + ARM + plain',
    'PIN(A) PIN(B)',
  ];
  const query = await viewOf({ 'a.c': source.join('\n') }, undefined, ['arm-linux-gnueabi', 'riscv']);
  expect(query("SELECT target, refers_to FROM macro_edges WHERE name = 'PIN' ORDER BY 1, 2")).toEqual([
    ['arm-linux-gnueabi', 'ARM'],
    ['arm-linux-gnueabi', 'PIN_A'],
    ['riscv', 'PIN_A'],
  ]);
});

test('a unit with an error is read to its end; one with a promoted warning is complete', async () => {
  const files = { 'a.c': '#error stop here\n#define AFTER\n', 'b.c': '#if UNSET\n#endif\n' };
  const query = await viewOf(files, ['a.c', '-Werror=undef b.c', '-DUNSET=0 b.c']);
  expect(query('SELECT file, status, command FROM units ORDER BY 1, 3')).toEqual([
    ['a.c', 'incomplete', 'gcc -c -nostdinc a.c'],
    ['b.c', 'complete', 'gcc -c -nostdinc -DUNSET=0 b.c'],
    ['b.c', 'complete', 'gcc -c -nostdinc -Werror=undef b.c'],
  ]);
  expect(query('SELECT file, line, severity, code FROM diagnostics ORDER BY 1')).toEqual([
    ['a.c', 1, 'error', 'error-directive'],
    ['b.c', 1, 'error', 'undefined-name'],
  ]);
  expect(query("SELECT line FROM definitions WHERE name = 'AFTER'")).toEqual([[2]]);
});

test('paths with spaces and accents are stored with their links resolved, and #pragma once sees through a link', async () => {
  const files = {
    'a.c': '#include "vía/once.h"\n#include "la forêt/once.h"\n',
    'la forêt/once.h': '#pragma once\n#ifdef SEEN\n#error\n#endif\n#define SEEN\n',
  };
  const root = makeProject(files, ['-ffreestanding a.c']);
  symlinkSync('la forêt', join(root, 'vía'));
  const { rows, result } = await scanFolder(root, { targets: ['riscv'] });
  expect(rows('SELECT DISTINCT included FROM includes')).toEqual([{ included: 'la forêt/once.h' }]);
  expect(result.targets[0].incomplete).toBe(0);
});

test('a source in UTF-16 with its mark is decoded', async () => {
  const query = await viewOf({ 'a.c': Buffer.from('\ufeff#define WIDE "é"\r\n', 'utf16le') });
  expect(query("SELECT body FROM definitions WHERE name = 'WIDE'")).toEqual([['"é"']]);
});

test('bytes that are no UTF-8 are kept as octal escapes, beside those that are', async () => {
  const source = Buffer.concat([
    Buffer.from('#define OLD "caf\xe9 \xb0C"\n', 'latin1'),
    Buffer.from('#define NEW "é\ufffd"\n'),
  ]);
  const query = await viewOf({ 'a.c': source });
  expect(query("SELECT body FROM definitions WHERE origin = 'source' ORDER BY line")).toEqual([
    ['"caf\\351 \\260C"'],
    ['"é\ufffd"'],
  ]);
});

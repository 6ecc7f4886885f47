// Each of these would hang a preprocessor, or exhaust its memory or its stack.

import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { cppgraph, makeProject, scanFolder } from '../support/project.js';
import { makeTree } from '../support/tree.js';

const numbered = (count: number, make: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => make(n));
/** The definitions are in a header, so that the call is on line 2. */
const doubling = (first: string) =>
  `#define A0 ${first}\n${numbered(60, (n) => `#define A${n + 1} A${n} A${n}\n`).join('')}`;
const nested = (open: string, depth: number) => `${open.repeat(depth)}1${')'.repeat(depth)}\n`;

/** By file: its text, the line that is blamed, and what the message must name. */
const ATTACKS: Record<string, [string, number, string]> = {
  'doubles.c': ['#include "doubles.h"\nA60\n', 2, 'expansionWork'],
  'doubles-errors.c': ['#include "doubles-errors.h"\nA60\n', 2, 'expansionWork'],
  'doubles-argument.c': [`#define D(x) x x\n${nested('D(', 60)}`, 2, 'expansionTokens'],
  'doubles-token.c': [`#define C(x) x##x\n#define D(x) C(x)\n${nested('D(', 60)}`, 3, 'fileSize'],
  'itself.c': ['#include "itself.c"\n#include "itself.c"\n', 1, 'includeDepth'],
  'parentheses.c': [`#if ${'('.repeat(200_000)}\n#endif\n`, 1, 'expressionDepth'],
  'operators.c': [`#if ${'!'.repeat(200_000)}1\n#endif\n`, 1, 'expressionDepth'],
  'open-call.c': [`#define F(x) x\nF${'('.repeat(200_000)}\n`, 2, 'never closed'],
  'calls.c': [`#define F(x) x\n${nested('F(', 50_000)}`, 2, 'callDepth'],
  'built-ins.c': [`#if ${nested('__has_attribute(', 50_000)}#endif\n`, 1, 'callDepth'],
  'device.c': ['#include "/dev/zero"\n', 1, 'not a regular file'],
  'pipe.c': ['#include "pipe.h"\n', 1, 'not a regular file'],
  'folder.c': ['#include "folder.h"\n', 1, 'a folder has that name'],
  'binary.c': ['#include "binary.h"\n', 1, 'nullBytes'],
  'loop.c': ['#include "loop.h"\n', 1, 'symbolic links'],
  'large.c': ['#include "large.h"\n', 1, 'fileSize'],
};

let root: string;
beforeAll(() => {
  root = makeProject({
    ...Object.fromEntries(Object.entries(ATTACKS).map(([name, [text]]) => [name, text])),
    'doubles.h': doubling('1'),
    'doubles-errors.h': `#define F(x)\n${doubling('F(1, 2)')}`,
    'binary.h': Uint8Array.from({ length: 100_000 }, (_, n) => n * 7),
    'large.h': '',
    'sound.c': '#define FINE 1\nFINE\n',
  });
  execFileSync('mkfifo', [join(root, 'pipe.h')]);
  mkdirSync(join(root, 'folder.h'));
  symlinkSync('loop.h', join(root, 'back.h'));
  symlinkSync('back.h', join(root, 'loop.h'));
  truncateSync(join(root, 'large.h'), 2 ** 30);
});

test('a scan stores each as incomplete, with the place and the reason, and goes on', async () => {
  const { rows } = await scanFolder(root, { targets: ['x86_64'] });
  expect(rows("SELECT file FROM units WHERE status = 'complete'")).toEqual([{ file: 'sound.c' }]);
  expect(rows('SELECT count(*) AS n FROM units')).toEqual([{ n: Object.keys(ATTACKS).length + 1 }]);
  for (const [file, [, line, reason]] of Object.entries(ATTACKS)) {
    const found = rows('SELECT line, message FROM diagnostics WHERE file = ?', file);
    expect(found, file).toContainEqual({ line, message: expect.stringContaining(reason) });
  }
});

test.each(Object.keys(ATTACKS))('cpp ends on %s with the place and the reason', (file) => {
  const [, line, reason] = ATTACKS[file];
  const { status, stderr } = cppgraph(root, ['cpp', '--no-probe', '-j', file, '/dev/null']);
  expect(stderr).toMatch(new RegExp(`^${file}:${line}:\\d+: (fatal )?error: .*${reason}`, 'm'));
  expect(status).toBe(1);
});

test('cpp refuses an endless input, and a response file that names itself', () => {
  const folder = makeTree({ 'self.rsp': '@self.rsp' });
  expect(cppgraph(folder, ['cpp', '/dev/zero']).stderr).toMatch(/^cppgraph: .*limit fileSize.*\n$/);
  expect(cppgraph(folder, ['cpp', '@self.rsp']).stderr).toMatch(/^cppgraph: .*names itself\n$/);
});

test('the number of includes is bounded where their depth is not', () => {
  const headers = numbered(40, (n) => `#include "${n + 1}.h"\n`.repeat(2));
  const folder = makeTree({ ...Object.fromEntries(headers.map((text, n) => [`${n}.h`, text])), '40.h': '' });
  expect(cppgraph(folder, ['cpp', '--no-probe', '-P', '0.h']).stderr).toContain('limit includes of');
});

test('the default depths fit the stack together, and raised ones get a larger stack', () => {
  const text = (depth) =>
    `#define F(x) x\n#if ${'('.repeat(depth)}${nested('F(', depth).trim()}${')'.repeat(depth)}\nyes\n#endif\n`;
  const raised = ['--limit', 'callDepth=9000', '--limit=expressionDepth=9000'];
  expect(cppgraph(root, ['cpp', '-P'], { input: text(599) })).toMatchObject({ stdout: 'yes\n', stderr: '' });
  expect(cppgraph(root, ['cpp', '-P', ...raised], { input: text(5000) })).toMatchObject({
    stdout: 'yes\n',
    status: 0,
  });
  expect(cppgraph(root, ['cpp', '-P', ...raised], { input: text(9500) }).status).toBe(1);
});

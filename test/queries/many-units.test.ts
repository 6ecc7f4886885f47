import { expect, test } from 'vitest';
import { deps, impact, includers, why } from '../../src/index.js';
import { makeProject, scanFolder } from '../support/project.js';

test('questions that read the lists of many units tell each unit from the next', async () => {
  const numbers = Array.from({ length: 150 }, (_, n) => n);
  const source = (n) =>
    [n % 3 === 0 ? '#define FAST' : '', n % 2 === 0 ? '#include "p.h"' : '', n % 50 === 0 ? 'WORD' : ''].join(
      '\n',
    );
  const files = Object.fromEntries(numbers.map((n) => [`u${n}.c`, source(n)]));
  const { store } = await scanFolder(
    makeProject({ ...files, 'p.h': '#define WORD 4\n#ifdef FAST\nfast\n#endif\n' }),
    { targets: ['riscv'] },
  );
  expect(why(store, 'p.h', 3)[0].sides.map(({ active, units }) => [active, units])).toEqual([
    [true, 25],
    [false, 50],
  ]);
  expect(includers(store, 'p.h')).toHaveLength(75);
  expect(
    impact(store, ['WORD'])
      .map(({ unit }) => unit)
      .sort(),
  ).toEqual(['u0.c', 'u100.c', 'u50.c']);
});

test('the shortest way of includes is found in whichever unit has it, and none is made of two units', async () => {
  const numbers = Array.from({ length: 100 }, (_, n) => n);
  const flags = { 31: '-DSHORT', 32: '-DLEFT', 63: '-DRIGHT', 99: '-DLAST' };
  const files = {
    ...Object.fromEntries(numbers.map((n) => [`u${n}.c`, '#include "top.h"\n'])),
    'top.h':
      '#include "middle.h"\n#ifdef SHORT\n#include "end.h"\n#endif\n#ifdef LEFT\n#include "side.h"\n#endif\n',
    'middle.h': '#include "end.h"\n#ifdef LAST\n#include "last.h"\n#endif\n',
    'side.h': '#ifdef RIGHT\n#include "never.h"\n#endif\n',
    'u63.c': '#include "side.h"\n#include "top.h"\n',
    'end.h': '',
    'last.h': '',
    'never.h': '',
  };
  const commands = numbers.map((n) => `-nostdinc ${flags[n] ?? ''} u${n}.c`);
  const { store } = await scanFolder(makeProject(files, commands), { targets: ['riscv'] });
  expect(deps(store, 'top.h').map(({ file, depth }) => `${file} ${depth}`)).toEqual([
    'end.h 1',
    'last.h 2',
    'middle.h 1',
    'side.h 1',
  ]);
  const depths = new Map(includers(store, 'end.h').map(({ file, depth }) => [file, depth]));
  expect(numbers.map((n) => depths.get(`u${n}.c`))).toEqual(numbers.map((n) => (n === 31 ? 2 : 3)));
});

import { expect, test } from 'vitest';
import { impact, includers, why } from '../../src/index.js';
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

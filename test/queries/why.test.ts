import { expect, test } from 'vitest';
import { divergence, why } from '../../src/index.js';
import { writeTree } from '../support/tree.js';
import { ARM, brief, scanFiles, scanFixture, X86 } from './support.js';

const outline = (conditions) => brief(conditions, 'line', 'taken', 'evaluated');

test('gives the earlier groups of the chain, and traces each macro', async () => {
  const { store } = await scanFixture('ports');
  const [x86, arm, riscv] = why(store, 'main.c', 9);
  expect([x86.active, arm.active, riscv.active]).toEqual([false, true, false]);
  expect(outline(x86.conditions)).toEqual(['6 true true', '8 false false']);
  expect(outline(arm.conditions)).toEqual(['6 false true', '8 true true']);
  expect(outline(riscv.conditions)).toEqual(['6 false true', '8 false true']);
  expect(arm.conditions[1]).toMatchObject({ file: 'src/main.c', text: '#elif BOARD > 1 && defined __arm__' });
  expect(
    brief(
      arm.conditions.flatMap(({ macros }) => macros),
      'name',
      'body',
      'origin',
    ),
  ).toEqual(['__x86_64__ null null', 'BOARD 2 command-line', '__arm__ 1 builtin']);
});

test('a directive belongs to the group around it, and a file that no unit reads is not compiled', async () => {
  const { store } = await scanFixture('ports');
  expect(why(store, 'main.c', 8).map(({ active, conditions }) => [active, conditions])).toEqual(
    Array(3).fill([true, []]),
  );
  expect(why(store, 'arm.h', 3, { targets: [X86, ARM] })).toMatchObject([
    { active: false, conditions: [], sides: [] },
    { active: true, conditions: [{ guard: true, taken: true }] },
  ]);
  expect(() => why(store, 'main.c', 13)).toThrow('src/main.c ends at line 12');
});

test('shows a unit from each side where they disagree', async () => {
  const { store } = await scanFixture('ports');
  const [{ active, sides }] = why(store, 'log.h', 4);
  expect(active).toBe('mixed');
  expect(sides.map((side) => [side.active, side.unit, side.conditions[1].macros[0].body])).toEqual([
    [true, 'src/log.c', '1'],
    [false, 'src/main.c', null],
  ]);
});

test('stops at the outermost group that is skipped, and follows macros through one another', async () => {
  const source = '#define INNER 0\n#define OUTER INNER\n#if OUTER\n#if 1\nint x;\n#endif\n#endif\n';
  const [{ conditions }] = why((await scanFiles({ 'main.c': source })).store, 'main.c', 5);
  expect(outline(conditions)).toEqual(['3 false true']);
  expect(brief(conditions[0].macros, 'name', 'body', 'file', 'line')).toEqual([
    'OUTER INNER main.c 2',
    'INNER 0 main.c 1',
  ]);
});

test('one reading of a file is enough, even of a file that includes itself', async () => {
  const { store } = await scanFiles({
    'main.c': '#include "x.h"\n#include "x.h"\n',
    'x.h':
      '#ifndef AGAIN\n#define AGAIN\n#include "x.h"\n#if 1\nint first;\n#endif\n#else\nint second;\n#endif\n',
  });
  const [[first], [second]] = [why(store, 'x.h', 5), why(store, 'x.h', 8)];
  expect([first.active, outline(first.conditions)]).toEqual([true, ['1 true true', '4 true true']]);
  expect([second.active, outline(second.conditions)]).toEqual([true, ['1 false true', '7 true true']]);
});

test('names the header that took the guard first', async () => {
  const { store } = await scanFixture('guard', { targets: [X86] });
  expect(why(store, 'spi.h', 3)).toMatchObject([
    {
      active: false,
      conditions: [{ line: 1, text: '#ifndef UART_H', taken: false, macros: [{ file: 'uart.h', line: 2 }] }],
    },
  ]);
});

test('a spliced condition is no part of its own group', async () => {
  const source = '#if defined __x86_64__ && \\\n    1\nint pc;\n#endif\n';
  const { root, store } = await scanFiles({ 'main.c': source }, undefined, { targets: [X86, ARM] });
  expect([2, 3].map((line) => why(store, 'main.c', line, { targets: [ARM] })[0].active)).toEqual([
    true,
    false,
  ]);
  expect(divergence(store, X86, ARM)).toMatchObject({ shared: 3, onlyA: 1 });

  writeTree(root, { 'main.c': '' });
  const warnings: string[] = [];
  expect(why(store, 'main.c', 3, { onWarning: (message) => warnings.push(message) })[0].active).toBe(true);
  expect(warnings).toEqual([expect.stringContaining('main.c has changed')]);
});

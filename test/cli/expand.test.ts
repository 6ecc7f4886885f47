import { beforeAll, describe, expect, test } from 'vitest';
import { scan } from '../../src/index.js';
import { cppgraph, makeProject } from '../support/project.js';
import { makeTree } from '../support/tree.js';

const MACROS = `#define CAT(a, b) a ## b
#define STR(x) #x
#define XSTR(x) STR(x)
#define N 4
#define SELF SELF + N
#define F(x) [x]
`;
const FILES = {
  'macros.h': MACROS,
  'mode.h': '#if MODE == 2\nsecond MODE\n#endif\nany MODE\n',
  'list.def': '#ifdef AGAIN\nITEM\n#endif\n',
  'a.c': `#include "macros.h"
#include "mode.h"
__COUNTER__
#undef N
#define N 5
F(N) __COUNTER__ __LINE__ __FILE__ __INCLUDE_LEVEL__
#if defined(N) && __SIZEOF_LONG__ == 4
F(1 +
  N)
#endif
#include "list.def"
#define AGAIN
#define ITEM 7
#include "list.def"
#undef N
`,
  'b.c': '#include "mode.h"\n#ifdef __arm__\n#include "arm.h"\n#endif\n',
  'arm.h': 'MODE\n',
};

let root: string;
beforeAll(async () => {
  root = makeProject(FILES, ['-DMODE=1 a.c', '-DMODE=2 b.c']);
  await scan({ cwd: root, root, probe: false, jobs: 1 });
});

const rows = (args: string[], cwd = root) =>
  JSON.parse(cppgraph(cwd, ['expand', ...args, '--format', 'json']).stdout);
const row = (...args: string[]) => rows([...args, '-t', 'x86_64'])[0];

describe('the place', () => {
  test.each([
    ['a.c:1', 'N 1'],
    ['a.c:4', '4 1'],
    ['a.c:5', 'N 1'],
    ['a.c:6', '5 1'],
    ['a.c', 'N 1'],
  ])('%s has the macros in force before that line, and the options of the unit', (at, result) => {
    expect(row('N MODE', '--at', at).result).toBe(result);
  });

  test.each([
    ['a.c:6', '[5] 1 6 "a.c" 0'],
    ['a.c:5', '5'],
    ['a.c:7', '1 && 8 == 4'],
    ['macros.h:1', 'ab'],
    ['list.def:2', '7'],
  ])('with no text, %s is expanded itself', (at, result) => {
    expect(row('--at', at).result).toBe(result);
  });

  test('says where a line is skipped, and takes a call to its end', () => {
    expect(rows(['--at', 'a.c:8']).map(({ target, active, result }) => [target, active, result])).toEqual([
      ['x86_64', false, '[1 + 5]'],
      ['arm-linux-gnueabi', true, '[1 + 5]'],
      ['riscv', false, '[1 + 5]'],
    ]);
  });

  test('a header is read through a unit that compiles the line, or through the one named', () => {
    expect(row('--at', 'mode.h:2')).toMatchObject({ unit: 'b.c', result: 'second 2', active: true });
    expect(row('--at', 'mode.h:4', '--from', 'a.c')).toMatchObject({ unit: 'a.c', result: 'any 1' });
    expect(row('--at', 'mode.h:4', '--from', 'b.c', '-UMODE', '-DMODE=3').result).toBe('any 3');
  });

  test('targets that agree are shown once', () => {
    expect(cppgraph(root, ['expand', '--at', 'arm.h:1']).stdout).toBe(
      'x86_64, riscv\n  no unit reads the file\n\narm-linux-gnueabi (through b.c)\n  2\n',
    );
    expect(cppgraph(root, ['expand', 'N', '--at', 'a.c:6']).stdout).toBe('all targets\n  5\n');
  });

  test('with no database it takes a file and options', () => {
    const folder = makeTree({
      'inc/w.h': '#define W (BASE + __SIZEOF_POINTER__)\n',
      'x.c': '#include <w.h>\n',
    });
    const found = rows(['W', '--at', 'x.c', '-Iinc', '-D', 'BASE=2', '--no-probe'], folder);
    expect(found.map(({ result }) => result)).toEqual(['(2 + 8)', '(2 + 4)', '(2 + 8)']);
    expect(rows(['W', '--at', 'x.c', '--no-probe'], folder)[0].problems).toMatchObject([
      { file: 'x.c', line: 1 },
    ]);
  });
});

test('--steps shows arguments, #, ## and the names that are left alone', () => {
  const { steps, result } = row('XSTR(N) CAT(S, ELF) F', '--at', 'a.c:3', '--steps');
  expect(
    steps.map(({ kind, macro, argumentOf, line, after }) => [kind, macro, argumentOf, line, after]),
  ).toEqual([
    ['expand', 'N', 'XSTR', 4, 'XSTR(4) CAT(S, ELF) F'],
    ['expand', 'XSTR', null, 3, 'STR(4) CAT(S, ELF) F'],
    ['expand', 'STR', null, 2, '#(4) CAT(S, ELF) F'],
    ['stringify', 'STR', null, 2, '"4" CAT(S, ELF) F'],
    ['expand', 'CAT', null, 1, '"4" S ## ELF F'],
    ['paste', 'CAT', null, 1, '"4" SELF F'],
    ['expand', 'SELF', null, 5, '"4" SELF + N F'],
    ['disabled', 'SELF', null, 5, '"4" SELF + N F'],
    ['expand', 'N', null, 4, '"4" SELF + 4 F'],
    ['no-parenthesis', 'F', null, 6, '"4" SELF + 4 F'],
  ]);
  expect(steps.map(({ before }) => before)).toEqual([
    'XSTR(N) CAT(S, ELF) F',
    ...steps.slice(0, -1).map(({ after }) => after),
  ]);
  expect(result).toBe('"4" SELF + 4 F');
  expect(steps[4]).toMatchObject({ file: 'macros.h', beforeRange: [4, 15], afterRange: [4, 12] });
  expect(cppgraph(root, ['expand', 'a F(b)', '--at', 'a.c:3', '--steps']).stdout).toContain(
    '1. expand F  macros.h:6\n     a [b]\n       ~~~\n',
  );
});

test.each([
  [['--at', 'a.c'], 2, 'give a text to expand'],
  [['N', '--at', 'a.c:99'], 2, 'a.c ends at line 15'],
  [['N', '--at', 'macro.h'], 1, 'did you mean macros.h'],
  [['N', '--at', 'macros.h', '--from', 'b.c'], 1, 'b.c is no unit that includes macros.h'],
  [['#include "a.c"', '--at', 'a.c'], 2, 'may not hold a directive'],
  [['F(1, 2)', '--at', 'a.c'], 1, '"F" takes 1 argument'],
])('expand %j fails clearly', (args, status, message) => {
  const result = cppgraph(root, ['expand', ...args]);
  expect([result.status, result.stdout + result.stderr]).toEqual([status, expect.stringContaining(message)]);
});

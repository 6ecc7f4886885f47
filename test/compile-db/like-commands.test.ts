import { expect, test } from 'vitest';
import { planScan } from '../../src/compile-db/index.js';
import { makeProject } from '../support/project.js';

test('neighbours share only what their commands agree on', async () => {
  const commands = [
    '-Ix -DA=1 -o a.o a.c',
    '-Ix -DA=2 -o b.o b.c',
    '-Ix -UA -o c.o b.c',
    '-Iy -UA -o d.o b.c',
    '-Iy -UA -o e.o c.cc',
  ];
  const root = makeProject({ 'a.c': '', 'b.c': '', 'c.cc': '' }, commands);
  const { units } = await planScan({ cwd: root, probe: false, targets: ['x86_64'], warn() {} });
  const seen = units.map(({ options: { file, macros, search, language } }) =>
    [file, macros[0].kind, macros[0].text, search.angled, language.language].join(' '),
  );
  expect(seen).toEqual([
    'a.c define A=1 x c',
    'b.c define A=2 x c',
    'b.c undefine A x c',
    'b.c undefine A y c',
    'c.cc undefine A y c++',
  ]);
  expect(units[1].options.search).toBe(units[0].options.search);
});

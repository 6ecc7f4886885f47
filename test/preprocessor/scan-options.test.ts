import { expect, test } from 'vitest';
import { makeProject, scanFolder } from '../support/project.js';

test.each([
  ['', ['CAT', 'LONG']],
  ['-traditional-cpp', ['AB', 'CAT', 'LONG']],
  ['-remap', ['CAT', 'SHORT']],
  ['-fpreprocessed', []],
])('a scan follows what "%s" means', async (option, expanded) => {
  const files = {
    'a.c': '#include "long.h"\n#define CAT(a, b) a/**/b\n#define AB\nCAT(A,B) LONG SHORT\n',
    'long.h': '#define LONG\n',
    'short.h': '#define SHORT\n',
    'header.gcc': 'long.h short.h\n',
  };
  const { rows } = await scanFolder(makeProject(files, [`${option} a.c`]), { targets: ['x86_64'] });
  const names = rows(
    "SELECT name FROM uses WHERE file = 'a.c' AND kind IN ('expand', 'nested') ORDER BY name",
  );
  expect(names.map(({ name }) => name)).toEqual(expanded);
});

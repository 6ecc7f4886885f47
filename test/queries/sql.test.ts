import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError, sql, sqlTable } from '../../src/index.js';
import { REPOSITORY, scanFolder } from '../support/project.js';
import { writeTree } from '../support/tree.js';
import { ARM, copyFixture, scanFiles } from './support.js';

test('the queries in the manual give the right rows', async () => {
  const root = copyFixture('projects/ports');
  writeTree(root, { 'include/trace.h': '#error no trace\n' });
  const { store } = await scanFolder(root);
  const manual = readFileSync(join(REPOSITORY, 'docs/sql.md'), 'utf8');
  const queries = [...manual.matchAll(/```sql\n(.*?)```/gs)].map(([, query]) => query);
  expect(queries.map((query) => sql(store, query).map((row) => Object.values(row).join(' ')))).toEqual([
    ['PAGE_SHIFT 2'],
    [`ARM_H ${ARM}`, `CPSR ${ARM}`],
    ['BOARD 2 3', 'TRACE 1 3'],
    ['__arm__', '__x86_64__'],
    ['BUFFER_SIZE 1', 'CPSR 1'],
    ['BUFFER_SIZE', 'PAGE_SHIFT'],
    ['include/log.h 2', 'include/arm.h 1', 'include/config.h 1', 'include/trace.h 1', 'vendor/vendor.h 1'],
    [`include/arm.h ${ARM}`],
    ['include/log.h 3 #ifdef TRACE'],
    [expect.stringMatching(/no trace 3 1$/)],
  ]);
});

test('only reads', async () => {
  const { root, store } = await scanFiles({ 'main.c': '' });
  const copy = join(root, 'copy.db');
  const refused = [
    'DELETE FROM unit',
    'DELETE FROM unit RETURNING id',
    `VACUUM INTO '${copy}'`,
    `ATTACH '${copy}' AS c`,
    'SELECT 1; SELECT 2',
    '',
    'SELEC 1',
  ];
  for (const query of refused) expect(() => sql(store, query), query).toThrow(InputError);
  expect([existsSync(copy), sql(store, 'SELECT file FROM units')]).toEqual([false, [{ file: 'main.c' }]]);
  expect(() => sql(store, 'SELECT * FROM usess')).toThrow('did you mean uses?');
});

test('loses no column and no digit', async () => {
  const { store } = await scanFiles({ 'main.c': '' });
  expect(sql(store, "SELECT 1 AS a, 9007199254740993 AS a, x'ff' AS b, 0.5 AS c")).toEqual([
    { a: 1, 'a:2': '9007199254740993', b: 'ff', c: 0.5 },
  ]);
  expect(sqlTable(store, 'SELECT file FROM units WHERE FALSE')).toEqual({ columns: ['file'], rows: [] });
});

import { expect, onTestFinished, test } from 'vitest';
import { readIncludeEdges, writeIncludeEdges } from '../../src/store/model/include-edges.js';
import { openSqlite, readSchema } from '../../src/store/sqlite.js';

test('the edges follow the table when it is read bare, copied, added to and swept', () => {
  const sql = openSqlite(':memory:').exec(readSchema().tables);
  onTestFinished(() => sql.close());
  const add = sql.prepare("INSERT INTO include VALUES (?, ?, ?, 0, 'x.h', 0, ?, ?)");
  const rows = () => {
    const { includer, line, included, isSystem } = readIncludeEdges(sql);
    return Array.from(includer, (file, id) => [file, line[id], included[id], isSystem[id]].join(' '));
  };
  add.run(1, 7, null, 8, 1);
  add.run(3, 8, 12, null, 0);
  const first = ['0 0 0 0', '7 0 8 1', '0 0 0 0', '8 12 0 0'];
  expect(rows()).toEqual(first);
  writeIncludeEdges(sql, 0);
  expect(rows()).toEqual(first);

  add.run(4, 9, 2, 7, 0);
  writeIncludeEdges(sql, 3);
  expect(rows()).toEqual([...first, '9 2 7 0']);

  sql.exec('DELETE FROM include WHERE id > 1');
  writeIncludeEdges(sql, 0);
  expect(rows()).toEqual(first.slice(0, 2));
});

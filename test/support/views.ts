import { readFileSync } from 'node:fs';
import { readUnitLists } from '../../src/store/index.js';
import { openSqlite } from '../../src/store/sqlite.js';

export const VIEWS = ['units', 'includes', 'definitions', 'uses', 'macro_edges', 'regions', 'diagnostics'];

/** Every row of every view, sorted. With `byUnit`, each unit stands as a target of its own. */
export function dumpViews(db: string, { byUnit = false, more = {} } = {}) {
  const sql = openSqlite(readFileSync(db));
  if (byUnit) splitTargets(sql);
  const queries = { ...Object.fromEntries(VIEWS.map((view) => [view, `SELECT * FROM ${view}`])), ...more };
  const rows = (query) =>
    sql
      .prepare(query)
      .raw()
      .all()
      .map((row) => JSON.stringify(row))
      .sort();
  const dump = Object.fromEntries(Object.entries(queries).map(([name, query]) => [name, rows(query)]));
  sql.close();
  return dump;
}

function splitTargets(sql) {
  const units = sql
    .prepare(
      "SELECT u.*, t.name || ' ' || f.path || ' ' || u.key AS name FROM unit u JOIN target t ON t.id = target_id JOIN file f ON f.id = file_id",
    )
    .all();
  sql.exec(
    'DELETE FROM target; DELETE FROM target_segment; DELETE FROM target_include; UPDATE unit SET target_id = id',
  );
  const lists = { segment: readUnitLists(sql, 'segment'), include: readUnitLists(sql, 'include') };
  for (const unit of units) {
    sql.prepare("INSERT INTO target VALUES (?, ?, '', '', '', '[]')").run(unit.id, unit.name);
    for (const kind of ['segment', 'include']) {
      const insert = sql.prepare(`INSERT OR IGNORE INTO target_${kind} VALUES (?, ?)`);
      for (const id of lists[kind].of(unit.id)) insert.run(id, unit.id);
    }
  }
}

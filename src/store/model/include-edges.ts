// The setting `include_edges`: four columns of the table `include` once more, end to end. A walk along includes
// needs every row, and to fetch them would take longer than the walk. A database of format 3 or earlier lacks it.

import type { Sqlite } from '../sqlite.js';
import { readIntegers, writeIntegers } from './blobs.js';

const KEY = 'include_edges';
const COLUMNS = ['file_id', 'coalesce(included_id, 0)', 'coalesce(line, 0)', 'is_system'];

/** All by include. */
export interface IncludeEdges {
  readonly includer: Int32Array;
  /** 0 where the header was not found. */
  readonly included: Int32Array;
  /** 0 for `-include` and its kin. */
  readonly line: Int32Array;
  readonly isSystem: Int32Array;
}

export function readIncludeEdges(sql: Sqlite): IncludeEdges {
  const [includer, included, line, isSystem] = columnsOf(
    readIntegers(sql, KEY) ?? withRowsAfter(sql, 0, null),
  );
  return { includer, included, line, isSystem };
}

/** @param lastKept the includes up to this id are as they were when it was last called */
export function writeIncludeEdges(sql: Sqlite, lastKept: number): void {
  const stored = readIntegers(sql, KEY);
  writeIntegers(sql, KEY, withRowsAfter(sql, stored === null ? 0 : lastKept, stored));
}

export function lastIncludeId(sql: Sqlite): number {
  return sql.prepare<[], number | null>('SELECT max(id) FROM include').pluck().get() ?? 0;
}

function columnsOf(edges: Int32Array): Int32Array[] {
  const count = edges.length / COLUMNS.length;
  return COLUMNS.map((_, index) => edges.subarray(index * count, (index + 1) * count));
}

function withRowsAfter(sql: Sqlite, lastKept: number, kept: Int32Array | null): Int32Array {
  // A column as JSON crosses from SQLite far faster than a row for each include.
  const lists = ['id', ...COLUMNS].map((column) => `json_group_array(${column})`);
  const select = sql.prepare<[number], string[]>(`SELECT ${lists} FROM include WHERE id > ?`);
  const [ids, ...values] = (select.raw().get(lastKept) ?? []).map((json): number[] => JSON.parse(json));
  const edges = new Int32Array((Math.max(lastKept, lastIncludeId(sql)) + 1) * COLUMNS.length);
  columnsOf(edges).forEach((column, index) => {
    if (kept !== null) column.set(columnsOf(kept)[index].subarray(0, lastKept + 1));
    for (let row = 0; row < ids.length; row++) column[ids[row]] = values[index][row];
  });
  return edges;
}

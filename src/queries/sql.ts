import { InputError, messageOf } from '../base/errors.js';
import { didYouMean } from '../base/nearest.js';
import type { Store } from '../store/index.js';

/** A blob is in hex, and an integer that a number cannot hold is in decimal. */
export type SqlRow = Record<string, string | number | null>;

export interface SqlTable {
  /** A name that repeats gets a number: `file`, `file:2`. */
  columns: string[];
  rows: SqlRow[];
}

const VIEWS = ['units', 'includes', 'definitions', 'uses', 'macro_edges', 'regions', 'diagnostics'];

/** Runs one read-only query. */
export function sql(store: Store, query: string): SqlRow[] {
  return sqlTable(store, query).rows;
}

/** The same, with the columns, which an empty answer has too. */
export function sqlTable(store: Store, query: string): SqlTable {
  try {
    const statement = store.sql.prepare<[], unknown[]>(query);
    if (!statement.reader || !statement.readonly)
      throw new Error('the database is read-only here; give one SELECT');
    const columns: string[] = [];
    for (const { name } of statement.columns()) {
      let free = name;
      for (let count = 2; columns.includes(free); count++) free = `${name}:${count}`;
      columns.push(free);
    }
    const tuples = statement.raw().safeIntegers().all();
    return {
      columns,
      rows: tuples.map((values) =>
        Object.fromEntries(columns.map((name, index) => [name, plain(values[index])])),
      ),
    };
  } catch (error) {
    const table = /^no such table: (.*)/.exec(messageOf(error))?.[1];
    const hint = table === undefined ? '' : didYouMean(table, VIEWS) || `; the views are ${VIEWS.join(', ')}`;
    throw new InputError(`${messageOf(error)}${hint}`);
  }
}

function plain(value: unknown): SqlRow[string] {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  return Buffer.isBuffer(value) ? value.toString('hex') : (value as SqlRow[string]);
}

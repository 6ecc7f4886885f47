import type { Database, Statement } from 'better-sqlite3';

export type SqlValue = number | string | Uint8Array | null;

/** Measured: more than twice as fast as one row a statement, and no faster with more. */
const ROWS_PER_STATEMENT = 64;

/** Inserts whole rows, given value by value, many to a statement. */
export class Inserter {
  private readonly values: SqlValue[];
  private length = 0;
  private readonly many: Statement;

  constructor(
    private readonly database: Database,
    private readonly table: string,
    private readonly columns: number,
  ) {
    this.values = new Array<SqlValue>(columns * ROWS_PER_STATEMENT).fill(null);
    this.many = this.prepare(ROWS_PER_STATEMENT);
  }

  add(value: SqlValue): void {
    this.values[this.length++] = value;
    if (this.length < this.values.length) return;
    // Arguments reach the native code faster than the elements of an array do.
    this.many.run(...this.values);
    this.length = 0;
  }

  row(...values: SqlValue[]): void {
    for (const value of values) this.add(value);
  }

  flush(): void {
    if (this.length > 0) this.prepare(this.length / this.columns).run(this.values.slice(0, this.length));
    this.length = 0;
  }

  private prepare(rows: number): Statement {
    const row = `(${Array(this.columns).fill('?')})`;
    return this.database.prepare(`INSERT OR IGNORE INTO ${this.table} VALUES ${Array(rows).fill(row)}`);
  }
}

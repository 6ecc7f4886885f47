import { readFileSync } from 'node:fs';
import { FORMAT_VERSION, openSqlite, readSchema, type Sqlite } from './sqlite.js';

/** Changes the tables of one format into those of the next. The views and indexes are made anew after. */
export type Migration = (sql: Sqlite) => void;

/** `MIGRATIONS[n - 1]` leads from format n to format n + 1. Each needs a fixture in test/fixtures/formats. */
export const MIGRATIONS: readonly Migration[] = [];

/** An older database, brought up to date in memory, so that its file need not be writable and stays as it is. */
export function openMigrated(path: string, format: number, migrations = MIGRATIONS): Sqlite {
  const sql = openSqlite(readFileSync(path));
  const derived = sql.prepare<[], [string, string]>(
    "SELECT type, name FROM sqlite_schema WHERE type IN ('view', 'index') AND sql NOT NULL",
  );
  for (const [type, name] of derived.raw().all()) sql.exec(`DROP ${type} "${name.replaceAll('"', '""')}"`);
  for (const migrate of migrations.slice(format - 1)) migrate(sql);
  return sql.exec(
    `${readSchema().indexesAndViews}; PRAGMA user_version = ${FORMAT_VERSION}; PRAGMA query_only = ON`,
  );
}

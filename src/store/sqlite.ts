import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import type BetterSqlite3 from 'better-sqlite3';
import { codeOf, InputError, messageOf } from '../base/errors.js';
import { packageFile } from '../package-files.js';
import { sqliteDriver } from './driver.js';

export type Sqlite = BetterSqlite3.Database;

/** The `user_version` in schema.sql. */
export const FORMAT_VERSION = 4;
const APPLICATION_ID = 'CPPG';

/** Safe, since no writer changes a finished database in place, and a draft has only one. */
export const MAP_INTO_MEMORY = 'PRAGMA mmap_size = 2000000000';

export function openSqlite(path: string | Buffer, options?: BetterSqlite3.Options): Sqlite {
  const Database = sqliteDriver();
  return new Database(path, options);
}

/** schema.sql in two parts: what comes before the rows, and what after. */
export function readSchema(): { tables: string; indexesAndViews: string } {
  const [tables, indexesAndViews] = readFileSync(packageFile('schema.sql'), 'utf8').split(/^-- Indexes\r?$/m);
  return { tables, indexesAndViews };
}

export type Identity =
  | { kind: 'absent' }
  | { kind: 'empty' }
  | { kind: 'foreign' }
  | { kind: 'ours'; format: number; isInWalMode: boolean };

/** What a path holds, judged from the file's header alone. */
export function identify(path: string): Identity {
  const header = Buffer.alloc(100);
  try {
    const descriptor = openSync(path, 'r');
    try {
      if (readSync(descriptor, header, 0, header.length, 0) === 0) return { kind: 'empty' };
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return { kind: 'absent' };
    if (codeOf(error) === 'EISDIR')
      throw new InputError(`${path} is a folder; --db takes the name of a file`);
    throw new InputError(`cannot read ${path}: ${messageOf(error)}`);
  }
  const isOurs =
    header.toString('latin1', 0, 15) === 'SQLite format 3' &&
    header.toString('latin1', 68, 72) === APPLICATION_ID;
  if (!isOurs) return { kind: 'foreign' };
  return { kind: 'ours', format: header.readUInt32BE(60), isInWalMode: header[19] === 2 };
}

export function refuseNewer(path: string, format: number): void {
  if (format > FORMAT_VERSION) {
    throw new InputError(
      `${path} has format ${format}, from a newer cppgraph; this one reads up to format ${FORMAT_VERSION}, so upgrade it`,
    );
  }
}

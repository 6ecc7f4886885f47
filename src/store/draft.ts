import {
  closeSync,
  constants,
  copyFileSync,
  fsync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { codeOf, InputError, messageOf } from '../base/errors.js';
import { WriteLock } from './lock.js';
import { identify, openSqlite, refuseNewer, type Sqlite } from './sqlite.js';

/**
 * The next state of a database, built in a file beside it and then renamed over it. Whenever the
 * process ends the database is the old one or the new one, and a reader keeps the one that it opened.
 */
export class Draft {
  /** Links resolved, so that the rename replaces the file and not the link. */
  readonly path: string;
  /** The format of the database that is there now, if there is one. */
  readonly currentFormat: number | null;
  private readonly draftPath: string;
  private readonly lock: WriteLock;
  private sql: Sqlite | null = null;
  /** Open from the start, since a failed write is reported only to those that were open at the time. */
  private descriptor: number | null = null;

  constructor(path: string) {
    const identity = identify(path);
    if (identity.kind === 'foreign')
      throw new InputError(`${path} is not a cppgraph database, so it is left alone; pass another --db`);
    this.currentFormat = identity.kind === 'ours' ? identity.format : null;
    refuseNewer(path, this.currentFormat ?? 0);
    this.path = identity.kind === 'absent' ? path : realpathSync(path);
    this.draftPath = `${this.path}.draft`;
    this.lock = new WriteLock(this.path);
  }

  /** Opens the draft in a transaction: empty, or as a copy of the database. */
  begin(from: 'nothing' | 'copy'): Sqlite {
    this.discard();
    if (from === 'copy') copyFileSync(this.path, this.draftPath, constants.COPYFILE_FICLONE);
    this.sql = openSqlite(this.draftPath);
    this.descriptor = openSync(this.draftPath, 'r+');
    // A draft that fails is thrown away, so it needs no journal.
    this.sql.unsafeMode();
    this.sql.exec('PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -16384; BEGIN');
    if (from === 'copy') this.syncAhead();
    return this.sql;
  }

  /** Has the disk take what is written so far, in the background, so that `commit` waits less. */
  syncAhead(): void {
    const descriptor = openSync(this.draftPath, 'r+');
    fsync(descriptor, () => closeSync(descriptor));
  }

  commit(): void {
    this.sql?.exec('COMMIT').close();
    if (this.descriptor !== null) fsyncSync(this.descriptor);
    this.closeFile();
    renameSync(this.draftPath, this.path);
  }

  /** Always call this. Before `commit` it throws the draft away. */
  close(): void {
    this.discard();
    this.lock.release();
  }

  /** A disk that refuses a write is the user's to mend, and no fault of ours. */
  explain(error: unknown): unknown {
    if (!/^(SQLITE_(FULL|IOERR|CANTOPEN|READONLY)|E(NOSPC|DQUOT|FBIG|ROFS|IO)$)/.test(codeOf(error) ?? ''))
      return error;
    return new InputError(`cannot write ${this.path} (${messageOf(error)}); it is left as it was`);
  }

  private discard(): void {
    this.closeFile();
    rmSync(this.draftPath, { force: true });
  }

  private closeFile(): void {
    if (this.sql?.open) this.sql.close();
    if (this.descriptor !== null) closeSync(this.descriptor);
    this.descriptor = null;
  }
}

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
import { codeOf, InputError, messageOf } from '../../base/errors.js';
import { ON_WINDOWS } from '../../base/platform.js';
import { clearSideFiles, isDisturbed, removeSideFiles } from '../side-files.js';
import {
  FORMAT_VERSION,
  identify,
  MAP_INTO_MEMORY,
  openSqlite,
  refuseNewer,
  type Sqlite,
} from '../sqlite.js';
import { WriteLock } from './lock.js';

/** Long enough for a question to end, or a virus scanner to let go. */
const PATIENCE_MS = 3000;
const RETRY_MS = 50;

/** The same scan may succeed later, with no change to its input. */
export class DatabaseInUse extends InputError {}

/**
 * The next state of a database, built in a file beside it and then renamed over it. Whenever the
 * process ends the database is the old one or the new one, and a reader keeps the one that it opened.
 */
export class Draft {
  /** Links resolved, so that the rename replaces the file and not the link. */
  readonly path: string;
  /** Whether the database that is there now has this format, and no sign of another program's writing. */
  readonly canCopy: boolean;
  private readonly draftPath: string;
  private readonly lock: WriteLock;
  private sql: Sqlite | null = null;
  /** Open from the start, since a failed write is reported only to those that were open at the time. */
  private descriptor: number | null = null;

  constructor(path: string) {
    const identity = identify(path);
    if (identity.kind === 'foreign')
      throw new InputError(`${path} is not a cppgraph database, so it is left alone; pass another --db`);
    const format = identity.kind === 'ours' ? identity.format : 0;
    refuseNewer(path, format);
    this.path = identity.kind === 'absent' ? path : realpathSync.native(path);
    this.canCopy = format === FORMAT_VERSION && !isDisturbed(this.path);
    this.draftPath = `${this.path}.draft`;
    this.lock = new WriteLock(this.path);
  }

  /** Opens the draft in a transaction: empty, or as a copy of the database. */
  begin(from: 'nothing' | 'copy'): Sqlite {
    this.discard();
    if (from === 'copy') {
      copyFileSync(this.path, this.draftPath, constants.COPYFILE_FICLONE);
      if (isDisturbed(this.path))
        throw new DatabaseInUse(`another program began to write ${this.path} during the scan; scan again`);
    }
    this.sql = openSqlite(this.draftPath);
    this.descriptor = openSync(this.draftPath, 'r+');
    // A draft that fails is thrown away, so it needs no journal.
    this.sql.unsafeMode();
    // Large pages take fewer calls to the system. An update reads here and there, so it maps the file.
    this.sql.exec(from === 'copy' ? MAP_INTO_MEMORY : 'PRAGMA page_size = 16384');
    this.sql.exec('PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -16384; BEGIN');
    if (from === 'copy') this.syncAhead();
    return this.sql;
  }

  /** Has the disk take what is written so far, in the background, so that `commit` waits less. */
  syncAhead(): void {
    const descriptor = openSync(this.draftPath, 'r+');
    fsync(descriptor, () => closeSync(descriptor));
  }

  /** Close every reader of the database first: Windows replaces no open file. */
  commit(): void {
    this.sql?.exec('COMMIT').close();
    if (this.descriptor !== null) fsyncSync(this.descriptor);
    this.closeFile();
    this.replace();
  }

  /** Always call this. Before `commit` it throws the draft away. */
  close(): void {
    try {
      this.discard();
    } finally {
      this.lock.release();
    }
  }

  /** A disk that refuses a write is the user's to mend, and no fault of ours. */
  explain(error: unknown): unknown {
    if (!/^(SQLITE_(FULL|IOERR|CANTOPEN|READONLY)|E(NOSPC|DQUOT|FBIG|ROFS|IO)$)/.test(codeOf(error) ?? ''))
      return error;
    return new InputError(`cannot write ${this.path} (${messageOf(error)}); it is left as it was`);
  }

  private replace(): void {
    const deadline = performance.now() + PATIENCE_MS;
    for (;;) {
      try {
        clearSideFiles(this.path);
        renameSync(this.draftPath, this.path);
        return;
      } catch (error) {
        if (!ON_WINDOWS || !/^E(PERM|BUSY|ACCES)$/.test(codeOf(error) ?? '')) throw error;
      }
      if (performance.now() > deadline) {
        throw new DatabaseInUse(
          `cannot replace ${this.path}, as another program has it open or it is read-only; it is left as it was, so close that program or pass another --db`,
        );
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }

  private discard(): void {
    this.closeFile();
    rmSync(this.draftPath, { force: true });
    removeSideFiles(this.draftPath);
  }

  private closeFile(): void {
    if (this.sql?.open) this.sql.close();
    if (this.descriptor !== null) closeSync(this.descriptor);
    this.descriptor = null;
  }
}

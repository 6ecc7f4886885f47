import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { codeOf, InputError, messageOf } from '../../base/errors.js';
import { getOrAdd } from '../../base/maps.js';
import type { UnitOptions } from '../../preprocessor/index.js';
import type { CompilerProfile } from '../../toolchain/index.js';
import { isDisturbed, withSettledCopy } from '../side-files.js';
import {
  FORMAT_VERSION,
  identify,
  MAP_INTO_MEMORY,
  openSqlite,
  refuseNewer,
  type Sqlite,
} from '../sqlite.js';
import { openMigrated } from './migrations.js';
import { copyWithObjects } from './narrowing.js';
import { readUnit } from './stored-units.js';

export const DEFAULT_DATABASE = 'cppgraph.db';

/** A finished scan, open for reading. Close it when done. */
export class Store {
  /** The project's root when it was scanned. */
  readonly root: string;
  private readonly profiles = new Map<number, CompilerProfile>();
  private readonly narrowed = new Map<string, Store>();

  constructor(
    readonly path: string,
    /** @internal */
    readonly sql: Sqlite,
    /** @internal The scan that this is a part of, if `withObjects` made it. */
    readonly whole?: Store,
  ) {
    this.root = this.setting('root') ?? '/';
  }

  setting(key: string): string | undefined {
    return this.sql.prepare<[string], string>('SELECT value FROM setting WHERE key = ?').pluck().get(key);
  }

  /** @internal Takes SQLite's read lock once for all of `work`. Taking it costs ten times what a small query does. */
  underOneLock<Result>(work: () => Result): Result {
    return this.sql.transaction(work)();
  }

  /** All that is needed to preprocess a stored unit again. */
  unitConfiguration(unitId: number): { options: UnitOptions; profile: CompilerProfile } {
    const { options, profile } = readUnit(this.sql, this.root, unitId, this.profiles);
    return { options, profile };
  }

  /** The scan as if it had only the units whose object file matches a glob. It is closed with this store. */
  withObjects(globs: readonly string[] = []): Store {
    if (globs.length === 0) return this;
    if (this.whole !== undefined) return this.whole.withObjects(globs);
    return getOrAdd(
      this.narrowed,
      JSON.stringify(globs),
      () => new Store(this.path, copyWithObjects(this.sql, globs, this.path), this),
    );
  }

  /** @internal Closes the file, and goes on with a copy of it. */
  inMemory(): Store {
    this.close();
    return new Store(this.path, openSqlite(readFileSync(this.path), { readonly: true }));
  }

  close(): void {
    for (const part of this.narrowed.values()) part.close();
    this.sql.close();
  }
}

/** Opens `path`; without one, the nearest `cppgraph.db` in `cwd` or above it. */
export function openDatabase(path?: string, cwd = process.cwd()): Store {
  const found = path === undefined ? findDatabase(cwd) : resolve(cwd, path);
  const shown = path ?? found;
  const identity = identify(found);
  if (identity.kind === 'absent')
    throw new InputError(`${shown} does not exist; run \`cppgraph scan --db ${shown}\` first`);
  if (identity.kind !== 'ours') throw new InputError(`${shown} is not a cppgraph database`);
  refuseNewer(shown, identity.format);
  let sql: Sqlite | undefined;
  try {
    sql = connect(realpathSync.native(found), identity.format);
    return new Store(found, sql.exec(MAP_INTO_MEMORY));
  } catch (error) {
    // Windows would not let a scan replace a file that is left open.
    sql?.close();
    if (error instanceof InputError) throw error;
    if (codeOf(error) === 'SQLITE_BUSY')
      throw new InputError(`another program has locked ${shown}; end its transaction, or close it`);
    throw new InputError(
      `cannot read ${shown} (${messageOf(error)}); \`cppgraph scan --force\` writes it anew`,
    );
  }
}

function connect(realPath: string, format: number): Sqlite {
  const isCurrent = format === FORMAT_VERSION;
  if (isDisturbed(realPath)) {
    return withSettledCopy(realPath, (copy) =>
      isCurrent ? openSqlite(readFileSync(copy), { readonly: true }) : openMigrated(copy, format),
    );
  }
  return isCurrent
    ? openSqlite(realPath, { readonly: true, fileMustExist: true })
    : openMigrated(realPath, format);
}

function findDatabase(cwd: string): string {
  for (let folder = resolve(cwd); ; folder = dirname(folder)) {
    if (existsSync(join(folder, DEFAULT_DATABASE))) return join(folder, DEFAULT_DATABASE);
    if (folder === dirname(folder)) {
      throw new InputError(
        `no ${DEFAULT_DATABASE} here or in a parent folder; run \`cppgraph scan\` first, or pass --db`,
      );
    }
  }
}

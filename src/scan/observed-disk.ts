import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { codeOf } from '../base/errors.js';
import { hashBytes } from '../base/hash.js';
import { getOrAdd } from '../base/maps.js';
import { stampHolds, stampOf, statOrNothing } from '../base/stamp.js';
import { FileSystem, type SourceFile } from '../preprocessor/files/file-system.js';
import { ABSENT, type Lookups, PLAIN_FILE } from '../store/lookups.js';

/** Names that no file has: the folder itself on a search path, and the start of a name sought in any case. */
export const AS_SEARCH_FOLDER = '/search';
export const IN_ANY_CASE = '/like/';

interface SeenFolder {
  readonly stamp: string;
  readonly real: string | null;
  /** Folded, for file systems that ignore case. Null if the folder cannot be listed. */
  readonly names: Set<string> | null;
}

/** The disk, with a record of all that was asked of it, by which a rescan tells what has changed. */
export class ObservedDisk extends FileSystem {
  /** Of the very bytes that were read. */
  readonly hashes = new Map<SourceFile, string>();
  readonly stamps = new Map<SourceFile, string>();
  private readonly seen = new Map<string, SeenFolder>();
  private lookups: Lookups = new Map();

  /** What has been looked up since the last call. */
  takeLookups(): Lookups {
    const { lookups } = this;
    this.lookups = new Map();
    return lookups;
  }

  /** Lets the disk have changed. */
  refresh(): void {
    this.seen.clear();
    this.forget((file) => stampHolds(this.stamps.get(file) ?? null, stampOf(statOrNothing(file.path))));
  }

  override realFolder(path: string): string | null {
    const { real } = this.folder(path);
    this.note(path, AS_SEARCH_FOLDER, `>${real ?? ''}`);
    return real;
  }

  override entryLike(folder: string, name: string): string | undefined {
    const entry = super.entryLike(folder, name);
    this.note(folder, IN_ANY_CASE + name, `>${entry ?? ''}`);
    return entry;
  }

  /** Most searches fail, and the folder's listing says so without a call to the system. */
  protected override inspect(path: string): SourceFile | null {
    const [parent, name] = [dirname(path), basename(path)];
    const { real, names } = this.folder(parent);
    const isListed = names?.has(folded(name)) ?? true;
    const file = isListed ? super.inspect(path) : null;
    const isPlain = file?.problem === null && real !== null && file.path === join(real, name);
    this.note(parent, name, isPlain ? PLAIN_FILE : isListed ? `>${file?.path ?? ''}` : ABSENT);
    return file;
  }

  protected override readFromDisk(file: SourceFile): Buffer {
    // The stamp comes first: if the file changes after it, the stamp will not hold.
    const stamp = stampOf(statOrNothing(file.path));
    const bytes = super.readFromDisk(file);
    if (!this.hashes.has(file)) {
      this.stamps.set(file, stamp);
      this.hashes.set(file, hashBytes(bytes));
    }
    return bytes;
  }

  private folder(path: string): SeenFolder {
    return getOrAdd(this.seen, path, () => {
      const stats = statOrNothing(path);
      // A folder that is there, but may not be entered, must give its error.
      if (!stats?.isDirectory())
        return { stamp: stampOf(stats), real: null, names: isMissing(path) ? new Set() : null };
      const names = this.list(path);
      return {
        stamp: stampOf(stats),
        real: super.realFolder(path),
        names: names.length > 0 ? new Set(names.map(folded)) : null,
      };
    });
  }

  private note(folder: string, name: string, outcome: string): void {
    const { stamp, real } = this.folder(folder);
    getOrAdd(this.lookups, folder, () => ({ stamp, real, outcomes: new Map() })).outcomes.set(name, outcome);
  }
}

function folded(name: string): string {
  return name.normalize().toLowerCase();
}

function isMissing(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isDirectory() !== true;
  } catch (error) {
    return codeOf(error) === 'ENOTDIR';
  }
}

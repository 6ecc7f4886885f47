import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { ByteList } from '../../base/byte-list.js';
import { codeOf } from '../../base/errors.js';
import { hashBytes } from '../../base/hash.js';
import { getOrAdd } from '../../base/maps.js';
import { realChild } from '../../base/platform.js';
import { stampHolds, stampOf, statOrNothing } from '../../base/stamp.js';
import { FileSystem, type SourceFile } from '../../preprocessor/index.js';
import { ABSENT, type Lookups, PLAIN_FILE } from '../../store/index.js';

/** Names that no file has: the folder itself on a search path, and the start of a name sought in any case. */
export const AS_SEARCH_FOLDER = '/search';
export const IN_ANY_CASE = '/like/';

interface SeenFolder {
  readonly stamp: string;
  readonly real: string | null;
  /** As they are, and folded for file systems that ignore case. Null if the folder cannot be listed. */
  readonly names: Map<string, 'exact' | 'folded'> | null;
}

/** The disk, with a record of all that was asked of it, by which a rescan tells what has changed. */
export class ObservedDisk extends FileSystem {
  /** Of the very bytes that were read. */
  readonly hashes = new Map<SourceFile, string>();
  readonly stamps = new Map<SourceFile, string>();
  private readonly seen = new Map<string, SeenFolder>();
  private readonly buffer = new ByteList(1 << 20);
  private lookups: Lookups = new Map();

  /** What has been looked up since the last call. */
  takeLookups(): Lookups {
    const { lookups } = this;
    this.lookups = new Map();
    return lookups;
  }

  /** Whether a file has the bytes that it once had. It is read only if its stamp leaves a doubt. */
  stillHas(file: SourceFile, { hash, stamp }: { hash: string; stamp: string }): boolean {
    if (!this.hashes.has(file) && stampHolds(stamp, file.stamp)) {
      this.stamps.set(file, stamp);
      this.hashes.set(file, hash);
    }
    return this.hashOf(file) === hash;
  }

  override hashOf(file: SourceFile): string | null {
    return this.hashes.get(file) ?? super.hashOf(file);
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
    const listing = names?.get(name) ?? names?.get(folded(name));
    const isListed = names === null || listing !== undefined;
    const plainPath = real === null || !isListed ? null : realChild(real, name);
    const file = isListed ? super.inspect(path, names?.get(name) === 'exact' ? real : null) : null;
    const isPlain = file?.problem === null && file.path === plainPath;
    this.note(parent, name, isPlain ? PLAIN_FILE : isListed ? `>${file?.path ?? ''}` : ABSENT);
    return file;
  }

  protected override readFromDisk(file: SourceFile): Buffer {
    const descriptor = openSync(file.path, 'r');
    try {
      // The stamp comes first: if the file changes after it, the stamp will not hold.
      const stats = fstatSync(descriptor);
      const bytes = this.readAll(descriptor, stats.size);
      if (!this.hashes.has(file)) {
        this.stamps.set(file, stampOf(stats));
        this.hashes.set(file, hashBytes(bytes));
      }
      return bytes;
    } finally {
      closeSync(descriptor);
    }
  }

  /** One buffer serves all files, since each new one brings the next full collection nearer. */
  private readAll(descriptor: number, expectedSize: number): Buffer {
    const { buffer } = this;
    buffer.clear();
    for (let count = 1; count > 0; buffer.length += count) {
      buffer.reserve(Math.max(expectedSize - buffer.length, 0) + 1);
      count = readSync(descriptor, buffer.bytes, buffer.length, buffer.bytes.length - buffer.length, null);
    }
    return buffer.view();
  }

  private folder(path: string): SeenFolder {
    return getOrAdd(this.seen, path, () => {
      const stats = statOrNothing(path);
      // A folder that is there, but may not be entered, must give its error.
      if (!stats?.isDirectory())
        return { stamp: stampOf(stats), real: null, names: isMissing(path) ? new Map() : null };
      const names = this.list(path);
      return {
        stamp: stampOf(stats),
        real: super.realFolder(path),
        names: names.length > 0 ? listingOf(names) : null,
      };
    });
  }

  private note(folder: string, name: string, outcome: string): void {
    const { stamp, real } = this.folder(folder);
    getOrAdd(this.lookups, folder, () => ({ stamp, real, outcomes: new Map() })).outcomes.set(name, outcome);
  }
}

function listingOf(names: string[]): SeenFolder['names'] {
  const listing: SeenFolder['names'] = new Map();
  for (const name of names) listing.set(folded(name), 'folded');
  for (const name of names) listing.set(name, 'exact');
  return listing;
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

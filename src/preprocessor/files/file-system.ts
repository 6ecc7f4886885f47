import { closeSync, openSync, readdirSync, readFileSync, readSync, realpathSync, statSync } from 'node:fs';
import { codeOf, messageOf } from '../../base/errors.js';
import { hashBytes } from '../../base/hash.js';
import { getOrAdd } from '../../base/maps.js';
import type { PathState } from '../../base/path-state.js';
import { stateOf } from '../../base/path-state.js';
import { ON_WINDOWS } from '../../base/platform.js';
import { stampOf } from '../../base/stamp.js';

export type Origin = 'builtin' | 'command-line' | 'source';

const NULL_DEVICE = '/dev/null';
/** Windows has no file of either name to ask about, but commands use both. */
const WINDOWS_NULL_DEVICE = /^\/dev\/null$|[\\/]nul$/i;

/** One file on disk, however it is reached; or text that stands in for one. */
export class SourceFile {
  /** Given by `OnceNames`, for its bytes and for the file itself; 0 until then. */
  onceName = 0;
  ownOnceName = 0;
  /** Equal for two hard links to one file; empty if it has only one. */
  inode = '';
  /** As it was when the file was found; empty for text that stands in for one. */
  stamp = '';

  constructor(
    readonly id: number,
    /** The real path, or a name such as `<built-in>`. */
    readonly path: string,
    readonly origin: Origin,
    readonly size: number,
    readonly modifiedMs: number,
    /** Why it cannot be read, if that is known without trying again. */
    public problem: string | null,
  ) {}
}

/** The disk as one thread sees it during one scan: each question is asked once. */
export class FileSystem {
  /** Indexed by id. */
  readonly files: SourceFile[] = [];
  private readonly byRealPath = new Map<string, SourceFile>();
  private readonly byPath = new Map<string, SourceFile | null>();
  private readonly folders = new Map<string, string | null>();
  private readonly listings = new Map<string, string[]>();
  private readonly contents = new Map<SourceFile, Buffer>();

  /** The file at an absolute path. A folder is no file, so that the search goes on past it. */
  find(path: string): SourceFile | null {
    let file = this.byPath.get(path);
    if (file === undefined) {
      file = ON_WINDOWS && WINDOWS_NULL_DEVICE.test(path) ? this.nullDevice() : this.inspect(path);
      this.byPath.set(path, file);
    }
    return file;
  }

  /** The real path of a folder, or null if there is none. */
  realFolder(path: string): string | null {
    let real = this.folders.get(path);
    if (real === undefined) {
      real = attempt(() =>
        statSync(path, { throwIfNoEntry: false })?.isDirectory() ? realpathSync.native(path) : null,
      );
      this.folders.set(path, real);
    }
    return real;
  }

  /** The entry of a folder that has this name, or else the same but for case. */
  entryLike(folder: string, name: string): string | undefined {
    const entries = ['.', '..', ...this.list(folder)];
    return entries.includes(name)
      ? name
      : entries.find((entry) => entry.toLowerCase() === name.toLowerCase());
  }

  /** The names in a folder; none if it cannot be listed. */
  protected list(folder: string): string[] {
    return getOrAdd(this.listings, folder, () => attempt(() => readdirSync(folder)) ?? []);
  }

  /** Text that is read as a file would be: standard input, or the options of a command. */
  virtual(name: string, origin: Origin, content: Buffer): SourceFile {
    const file = this.add(name, origin, content.length, Date.now(), null);
    this.contents.set(file, content);
    return file;
  }

  /** The bytes may be overwritten by the next read. */
  read(file: SourceFile): Buffer {
    if (file.problem !== null) throw new Error(file.problem);
    return this.contents.get(file) ?? this.readFromDisk(file);
  }

  /** Some bytes of a file that may be too large to read whole. It throws for one that cannot be read, even for none. */
  readPart(file: SourceFile, offset: number, length: number): Uint8Array {
    if (file.problem !== null) throw new Error(file.problem);
    const content = this.contents.get(file);
    if (content !== undefined) return content.subarray(offset, offset + length);
    const bytes = Buffer.alloc(length);
    const descriptor = openSync(file.path, 'r');
    try {
      return length === 0 ? bytes : bytes.subarray(0, readSync(descriptor, bytes, 0, length, offset));
    } finally {
      closeSync(descriptor);
    }
  }

  /** Null if it cannot be read. */
  hashOf(file: SourceFile): string | null {
    return attempt(() => hashBytes(this.read(file)));
  }

  /** Lets the disk have changed. The files that are still current keep their tokens. */
  protected forget(isCurrent: (file: SourceFile) => boolean): void {
    for (const cache of [this.byPath, this.folders, this.listings]) cache.clear();
    for (const [path, file] of this.byRealPath) if (!isCurrent(file)) this.byRealPath.delete(path);
  }

  protected readFromDisk(file: SourceFile): Buffer {
    return readFileSync(file.path);
  }

  /** @param realFolder as `stateOf` takes it */
  protected inspect(path: string, realFolder: string | null = null): SourceFile | null {
    let state: PathState | null;
    try {
      state = stateOf(path, realFolder);
    } catch (error) {
      return codeOf(error) === 'ENOTDIR' ? null : this.add(path, 'source', 0, 0, describe(error));
    }
    if (state === null || state.stats.isDirectory()) return null;
    const { stats, real } = state;
    if (real === NULL_DEVICE) return this.nullDevice();
    let file = this.byRealPath.get(real);
    if (file === undefined) {
      // Reading a pipe or a device might never end.
      const problem = stats.isFile() ? null : 'it is not a regular file';
      file = this.add(real, 'source', stats.size, stats.mtimeMs, problem);
      file.stamp = stampOf(stats);
      // A file system without inodes gives 0.
      if (stats.nlink > 1 && stats.ino !== 0) file.inode = `${stats.dev} ${stats.ino}`;
      this.byRealPath.set(real, file);
    }
    return file;
  }

  private nullDevice(): SourceFile {
    return getOrAdd(this.byRealPath, NULL_DEVICE, () => this.virtual(NULL_DEVICE, 'source', Buffer.alloc(0)));
  }

  private add(
    path: string,
    origin: Origin,
    size: number,
    modifiedMs: number,
    problem: string | null,
  ): SourceFile {
    const file = new SourceFile(this.files.length, path, origin, size, modifiedMs, problem);
    this.files.push(file);
    return file;
  }
}

/** The reason in a system error, without the code and the path around it. */
export function describe(error: unknown): string {
  return /^E[A-Z]+: ([^,]*)/.exec(messageOf(error))?.[1] ?? messageOf(error);
}

function attempt<T>(action: () => T): T | null {
  try {
    return action();
  } catch {
    return null;
  }
}

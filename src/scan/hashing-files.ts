import { FileSystem, type SourceFile } from '../preprocessor/index.js';
import { hashBytes } from '../store/hash.js';

/** Remembers a hash of the very bytes that were lexed, so that a later change can be told. */
export class HashingFileSystem extends FileSystem {
  readonly hashes = new Map<SourceFile, string>();

  protected override readFromDisk(file: SourceFile): Buffer {
    const bytes = super.readFromDisk(file);
    if (!this.hashes.has(file)) this.hashes.set(file, hashBytes(bytes));
    return bytes;
  }
}

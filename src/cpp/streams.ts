// Input and output without the event loop: the preprocessor never yields, and its output can be huge.

import { closeSync, fstatSync, openSync, readSync, rmSync, statSync, writeSync } from 'node:fs';
import { codeOf, InputError } from '../base/errors.js';
import { describeError } from '../preprocessor/index.js';

/** A pipe that another process has made non-blocking is tried again after a moment. */
function patiently(attempt: () => number): number {
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function writeFully(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += patiently(() => writeSync(descriptor, bytes, done));
}

/** Reads a pipe or a device to its end, or to just past `most` bytes. */
export function readBounded(descriptor: number, most: number): Buffer {
  const pieces: Buffer[] = [];
  const piece = Buffer.allocUnsafe(1 << 16);
  for (let total = 0; total <= most; ) {
    const length = patiently(() => readSync(descriptor, piece));
    if (length === 0) break;
    pieces.push(Buffer.from(piece.subarray(0, length)));
    total += length;
  }
  return Buffer.concat(pieces);
}

/** The content of a main file such as `/dev/stdin` or `<(command)`; undefined for any other path. */
export function readIfStream(path: string, most: number): Buffer | undefined {
  let descriptor: number;
  try {
    const stats = statSync(path);
    if (!stats.isFIFO() && !stats.isCharacterDevice()) return undefined;
    descriptor = openSync(path, 'r');
  } catch {
    // The preprocessor says what is wrong with it.
    return undefined;
  }
  try {
    return readBounded(descriptor, most);
  } finally {
    closeSync(descriptor);
  }
}

export function isSameFile(a: string, b: string): boolean {
  try {
    const [first, second] = [statSync(a), statSync(b)];
    return first.isFile() && first.ino === second.ino && first.dev === second.dev;
  } catch {
    return false;
  }
}

export class OutputFile {
  private readonly descriptor: number;

  constructor(
    private readonly path: string,
    flags: 'w' | 'a',
  ) {
    this.descriptor = this.attempt(() => openSync(path, flags));
  }

  write(bytes: Uint8Array): void {
    this.attempt(() => writeFully(this.descriptor, bytes));
  }

  /** @param keeps false after an error, so that make does not take half a file for a whole one */
  close(keeps = true): void {
    const isRegular = fstatSync(this.descriptor).isFile();
    closeSync(this.descriptor);
    if (!keeps && isRegular && !this.path.startsWith('/dev/')) rmSync(this.path, { force: true });
  }

  private attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw new InputError(`cannot write ${this.path}: ${describeError(error)}`);
    }
  }
}

export function writeWhole(path: string, flags: 'w' | 'a', text: string): void {
  const file = new OutputFile(path, flags);
  try {
    file.write(Buffer.from(text));
  } finally {
    file.close();
  }
}

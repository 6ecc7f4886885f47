// Arrays of 32-bit integers as the database holds them: little-endian.

import { endianness } from 'node:os';
import type { Sqlite } from '../sqlite.js';

export function toBlob(integers: Int32Array): Buffer {
  const bytes = Buffer.from(integers.buffer, integers.byteOffset, integers.byteLength);
  return endianness() === 'LE' ? bytes : Buffer.from(bytes).swap32();
}

/** Uses the bytes up. They must be aligned, as those of the driver and of `Buffer.from` are. */
export function fromBlob(bytes: Buffer): Int32Array {
  if (endianness() === 'BE') bytes.swap32();
  return new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
}

/** A setting that is a blob. Null if there is none. */
export function readIntegers(sql: Sqlite, key: string): Int32Array | null {
  const blob = sql.prepare<[string], Buffer>('SELECT value FROM setting WHERE key = ?').pluck().get(key);
  return blob === undefined ? null : fromBlob(blob);
}

export function writeIntegers(sql: Sqlite, key: string, integers: Int32Array): void {
  sql.prepare('INSERT OR REPLACE INTO setting VALUES (?, ?)').run(key, toBlob(integers));
}

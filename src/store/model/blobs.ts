// Arrays of 32-bit integers as the database holds them: little-endian.

import { endianness } from 'node:os';

export function toBlob(integers: Int32Array): Buffer {
  const bytes = Buffer.from(integers.buffer, integers.byteOffset, integers.byteLength);
  return endianness() === 'LE' ? bytes : Buffer.from(bytes).swap32();
}

/** Uses the bytes up. They must be aligned, as those of the driver and of `Buffer.from` are. */
export function fromBlob(bytes: Buffer): Int32Array {
  if (endianness() === 'BE') bytes.swap32();
  return new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
}

// The file in which the user's cache keeps system headers:
//
//     the length of the head, and its checksum
//     the head       spellings, facts, and where each header's block is
//     the blocks     a header's tokens and recordings each, read only when a unit includes it
//
// A thread begins with the head's spellings and facts, so the ids in a block are its own as they stand.

import { closeSync, fstatSync, openSync, readSync, utimesSync } from 'node:fs';
import { hashBytes } from '../../base/hash.js';
import type { TableArrays } from '../../base/intern-table.js';
import type { PackedFile } from '../../preprocessor/index.js';
import { type FactArrays, TEXT_TABLES, TUPLE_TABLES } from '../../store/index.js';
import { withEntry, writeEntry } from '../../toolchain/index.js';
import type { PackedRecording, PackedRecordings } from './packed-recordings.js';
import { type ParcelArray, unwrap, wrap } from './parcel.js';

const LENGTH_DIGITS = 10;
const CHECKSUM_DIGITS = 40;
const PREFIX_LENGTH = LENGTH_DIGITS + CHECKSUM_DIGITS;

/** The bytes that a header had when it was lexed. */
export interface Original {
  readonly hash: string;
  readonly stamp: string;
}

export interface Block {
  readonly file: PackedFile;
  readonly recordings: PackedRecordings;
  /** As `FileContent` has them. */
  readonly codeLines: Uint8Array;
}

type BlockData = [notes: PackedFile['notes'], list: readonly PackedRecording[]];

export interface Entry extends Original {
  /** From the end of the head. */
  readonly offset: number;
  readonly length: number;
  readonly checksum: string;
}

export interface Tables {
  readonly spellings: TableArrays<Uint8Array>;
  readonly facts: FactArrays;
}

interface Head extends Tables {
  /** By a header's path and dialect. */
  readonly entries: ReadonlyMap<string, Entry>;
}

/** A header on its way into a new archive. */
export interface Written extends Original {
  readonly bytes: Buffer;
  readonly checksum: string;
}

export class Archive {
  /** Null if there is no archive, or none that is whole. */
  readonly head: Head | null;
  /** In bytes. */
  size = 0;
  /** It stays open, since another scan may put a new archive in its place. */
  private descriptor: number | null = null;
  private headEnd = 0;

  constructor(readonly key: string) {
    this.head = withEntry(key, (path) => this.open(path)) ?? null;
    // The cache lets go first of what has not been used for longest.
    if (this.head !== null) withEntry(key, (path) => utimesSync(path, new Date(), new Date()));
  }

  /** Null if it is damaged. */
  block(entry: Entry): Block | null {
    const bytes = this.bytesOf(entry);
    return hashBytes(bytes) === entry.checksum ? unwrapBlock(bytes) : null;
  }

  bytesOf({ offset, length }: Entry): Buffer {
    return this.read(this.headEnd + offset, length);
  }

  close(): void {
    if (this.descriptor !== null) closeSync(this.descriptor);
    this.descriptor = null;
  }

  private open(path: string): Head | null {
    this.descriptor = openSync(path, 'r');
    this.size = fstatSync(this.descriptor).size;
    const prefix = this.read(0, PREFIX_LENGTH).toString('latin1');
    this.headEnd = PREFIX_LENGTH + Number(prefix.slice(0, LENGTH_DIGITS));
    const bytes = this.read(PREFIX_LENGTH, this.headEnd - PREFIX_LENGTH);
    return checksumOf(this.key, bytes) === prefix.slice(LENGTH_DIGITS) ? unwrapHead(bytes) : null;
  }

  /** What cannot be read gives too few bytes, which no checksum fits. */
  private read(position: number, length: number): Buffer {
    try {
      const bytes = Buffer.allocUnsafeSlow(Math.min(length, this.size));
      return bytes.subarray(0, readSync(this.descriptor ?? -1, bytes, 0, bytes.length, position));
    } catch {
      return Buffer.alloc(0);
    }
  }
}

export function written(original: Original, block: Block): Written {
  const bytes = wrapBlock(block);
  return { ...original, bytes, checksum: hashBytes(bytes) };
}

export function writeArchive(key: string, tables: Tables, headers: ReadonlyMap<string, Written>): void {
  const entries = new Map<string, Entry>();
  let offset = 0;
  for (const [name, { hash, stamp, bytes, checksum }] of headers) {
    entries.set(name, { hash, stamp, offset, length: bytes.length, checksum });
    offset += bytes.length;
  }
  const head = wrapHead({ ...tables, entries });
  const prefix = Buffer.from(String(head.length).padStart(LENGTH_DIGITS, '0') + checksumOf(key, head));
  writeEntry(key, [prefix, head, ...Array.from(headers.values(), ({ bytes }) => bytes)]);
}

function wrapBlock({ file, recordings, codeLines }: Block): Buffer {
  const { tokens, offsets, lineStarts, directives, keptText, notes } = file;
  return wrap<BlockData>({
    data: [notes, recordings.list],
    arrays: [
      tokens,
      offsets,
      lineStarts,
      directives,
      recordings.names,
      codeLines,
      keptText ?? new Uint8Array(),
    ],
  });
}

function unwrapBlock(bytes: Buffer): Block {
  const { data, arrays } = unwrap<BlockData>(bytes);
  const [tokens, offsets, lineStarts, directives, names] = arrays as Int32Array[];
  const [codeLines, text] = arrays.slice(-2) as Uint8Array[];
  // A file has at least its last newline.
  const keptText = text.length === 0 ? null : Buffer.from(text);
  return {
    file: { tokens, offsets, lineStarts, directives, notes: data[0], keptText },
    recordings: { list: data[1], names },
    codeLines,
  };
}

function wrapHead({ spellings, facts, entries }: Head): Buffer {
  const tables = [spellings, ...facts.texts, ...facts.tuples];
  return wrap({
    data: [...entries],
    arrays: tables.flatMap(({ items, starts, buckets }) => [items, starts, buckets]),
  });
}

function unwrapHead(bytes: Buffer): Head {
  const { data, arrays } = unwrap<[string, Entry][]>(bytes);
  let at = 0;
  const next = <Items extends ParcelArray>(): TableArrays<Items> => ({
    items: arrays[at++] as Items,
    starts: arrays[at++] as Int32Array,
    buckets: arrays[at++] as Int32Array,
  });
  return {
    spellings: next(),
    facts: { texts: TEXT_TABLES.map(next<Uint8Array>), tuples: TUPLE_TABLES.map(next<Int32Array>) },
    entries: new Map(data),
  };
}

/** The key stands for our version, so an archive that was copied from another's entry is refused. */
function checksumOf(key: string, head: Buffer): string {
  return hashBytes(Buffer.from(key + hashBytes(head)));
}

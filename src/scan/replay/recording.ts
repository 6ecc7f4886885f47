// What is kept of a segment, or of a whole header, so that it can be replayed.

import type { EnvironmentQuery, Found, HeaderRequest, SearchPath } from '../../preprocessor/index.js';

/** What any recording depended on, and did to the macros. */
export interface Trace {
  /** Stands for the options that it ran under. */
  readonly mode: number;
  /** Pairs of name and definition id. Names that have never been macros are left out. A recording copies them. */
  readonly reads: Int32Array;
  /** Pairs of name and definition id. It copies these too. */
  readonly writes: Int32Array;
  /** The value that `__COUNTER__` must have, or -1 if any will do. */
  readonly counter: number;
  readonly counterSteps: number;
  readonly errors: number;
  /** A random number for a segment's recording, and their sum for a whole file. Equal sums suggest equal runs. */
  readonly signature: number;
}

/** In integers. */
const BLOCK_LENGTH = 1 << 16;
/** `requireAbsent` is likely to add to a list of reads as long as this, so it gets spare room from the start. */
const LONG_READS = 256;

/** Deals out parts of large arrays, since an array of its own would cost a recording more than its pairs do. */
export class PairBlocks {
  block = new Int32Array(0);
  private used = 0;

  /** Returns where the part begins in `block`, which may be a new one. */
  take(length: number): number {
    if (this.used + length > this.block.length) {
      this.block = new Int32Array(Math.max(length, BLOCK_LENGTH));
      this.used = 0;
    }
    this.used += length;
    return this.used - length;
  }
}

/** For a few more pairs. Doubling would waste as much as all the recordings hold. */
function spareRoom(reads: number): number {
  return 2 * (8 + (reads >> 6));
}

export class Recording<Effects> {
  readonly mode: number;
  /** Its writes, then its reads, and then some room for more. */
  pairs: Int32Array;
  writeStart: number;
  readStart: number;
  readEnd: number;
  readonly counter: number;
  readonly counterSteps: number;
  readonly errors: number;
  readonly signature: number;
  private roomEnd: number;

  constructor(
    readonly history: SegmentHistory,
    trace: Trace,
    readonly effects: Effects,
    private readonly blocks: PairBlocks,
  ) {
    const { reads, writes } = trace;
    const length = writes.length + reads.length + (reads.length > LONG_READS ? spareRoom(reads.length) : 0);
    this.mode = trace.mode;
    this.writeStart = blocks.take(length);
    this.pairs = blocks.block;
    this.readStart = this.writeStart + writes.length;
    this.readEnd = this.readStart + reads.length;
    this.roomEnd = this.writeStart + length;
    this.pairs.set(writes, this.writeStart);
    this.pairs.set(reads, this.readStart);
    this.counter = trace.counter;
    this.counterSteps = trace.counterSteps;
    this.errors = trace.errors;
    this.signature = trace.signature;
  }

  get writes(): Int32Array {
    return this.pairs.subarray(this.writeStart, this.readStart);
  }

  requireAbsent(name: number): void {
    if (this.readEnd === this.roomEnd) this.move();
    this.pairs[this.readEnd++] = name;
    this.pairs[this.readEnd++] = 0;
  }

  private move(): void {
    const { blocks, writeStart, readStart, readEnd } = this;
    const length = readEnd - writeStart + spareRoom(readEnd - readStart);
    const start = blocks.take(length);
    blocks.block.set(this.pairs.subarray(writeStart, readEnd), start);
    this.pairs = blocks.block;
    this.writeStart = start;
    this.readStart += start - writeStart;
    this.readEnd += start - writeStart;
    this.roomEnd = start + length;
  }
}

/** Something other than a macro that a segment asked, such as `__has_include(<x.h>)`, and the answer. */
export interface Observation {
  readonly query: EnvironmentQuery;
  readonly answer: string | number;
}

export interface SegmentEffects {
  readonly observations: readonly Observation[] | null;
  /** It asked something that depends on the unit, such as `__BASE_FILE__`, so no whole file may contain it. */
  readonly isLocal: boolean;
  /** `#pragma GCC system_header` may have changed this on the way. */
  readonly endsAsSystem: boolean;
  /** The id of its facts, or 0. */
  readonly segment: number;
  /** The `#include` at which it ends; null at the end of the file. */
  readonly stop: HeaderRequest | null;
}

export interface FileEffects {
  readonly found: Found;
  readonly searchPath: SearchPath;
  /** How many folders of that path its searches looked at. */
  readonly reach: number;
  /** How much deeper than itself its includes went. */
  readonly height: number;
  readonly segments: Int32Array;
  readonly includes: Int32Array;
  /** The headers that it read to their end, whose guards are known from then on. */
  readonly finished: Int32Array;
  /** How many segments it stands for. */
  readonly length: number;
}

/** One way in which a segment has run. */
export type Variant = Recording<SegmentEffects>;
/** One way in which a header has run, with all that it included. */
export type WholeFile = Recording<FileEffects>;

/** All the recordings that start at one place of a file. Both lists hold the last used first. */
export class SegmentHistory {
  variants: Variant[] = [];
  /** Only at the start of a file. */
  wholeFiles: WholeFile[] = [];
  /** The histories with a whole file that was made from a recording of this one. */
  containers: Set<SegmentHistory> | null = null;
  /** The names that `AbsentNames` watches for this history. */
  watched: Int32Array | null = null;
  misses = 0;

  constructor(
    readonly path: string,
    readonly line: number,
  ) {}

  /** Adds this history, and each that contains it at any remove. */
  addWithContainers(histories: Set<SegmentHistory>): void {
    if (histories.has(this)) return;
    histories.add(this);
    for (const container of this.containers ?? []) container.addWithContainers(histories);
  }
}

export function moveToFront<T>(list: T[], index: number): T {
  const item = list[index];
  for (let i = index; i > 0; i--) list[i] = list[i - 1];
  list[0] = item;
  return item;
}

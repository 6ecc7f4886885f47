import { grown } from '../base/int-list.js';
import type { HeaderRequest, Question } from '../preprocessor/index.js';

export interface Observation {
  readonly question: Question;
  readonly answer: string | number;
}

/** One way in which a segment has run: what it depended on, and what it did. */
export class Variant {
  /** The variant of the same place that was used before this one. */
  next: Variant | null = null;
  /** How much of `reads` is in use. */
  readLength: number;

  constructor(
    /** Stands for the warning options, the poisoned names, and being a system header. */
    readonly mode: number,
    /** Pairs of name and definition id. Names that have never been macros are left out. */
    public reads: Int32Array,
    readonly observations: readonly Observation[] | null,
    /** The value that `__COUNTER__` must have, or -1 if any will do. */
    readonly counter: number,
    readonly effects: Effects,
  ) {
    this.readLength = reads.length;
  }

  requireAbsent(name: number): void {
    if (this.readLength === this.reads.length) this.reads = grown(this.reads, this.readLength + 2);
    this.reads[this.readLength++] = name;
    this.reads[this.readLength++] = 0;
  }
}

export interface Effects {
  /** Pairs of name and definition id; null if there are none. */
  readonly writes: Int32Array | null;
  readonly counterSteps: number;
  readonly marksOnce: boolean;
  readonly endsAsSystem: boolean;
  readonly errors: number;
  /** The id of its facts, or 0. */
  readonly segment: number;
  readonly stop: HeaderRequest | null;
}

/** Where a segment starts. */
export class Place {
  /** The last used first. */
  first: Variant | null = null;
  /** The names that `AbsentNames` watches for this place. */
  watched: Int32Array | null = null;
  misses = 0;

  constructor(
    readonly path: string,
    readonly line: number,
  ) {}
}

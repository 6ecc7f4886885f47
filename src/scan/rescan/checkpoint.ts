// Most edits to a source leave what its headers do as it was. So each unit notes, for each `#include` of its own
// file, which part of its lists the header gave, and what the file had done to the macros by then. With that,
// `Resumer` can run the edited file and not read the headers.

import { ByteList } from '../../base/byte-list.js';
import { hashBytes } from '../../base/hash.js';
import type { Definition, HeaderRequest, Preprocessor, Spelling } from '../../preprocessor/index.js';
import type { MainFileWatcher, Progress } from '../record/recorder.js';
import { stemOf } from '../replay/stems.js';

/** How far a unit has come: the lengths of its two lists, and the next value of `__COUNTER__`. */
export type Mark = [segments: number, includes: number, counter: number];

/**
 * A `#define` or `#undef` of the unit's own file. `made` and `used` are the indexes of the first marks after it, and
 * after the macro's first use; `used` is 0 if there is none.
 */
export type OwnChange = [stem: number, digest: string, made: number, used: number];

/** All of a unit's state that its stored facts do not give. */
export interface Checkpoint {
  /** Mark 0 is where the file begins. Then each include has an odd one before its header, and an even one after it. */
  marks: Mark[];
  changes: OwnChange[];
  /** Some header may have had a `#pragma once`, which leaves no fact. One in an earlier unit of the thread sets it too. */
  usesOnce: boolean;
}

/** An `OwnChange` of the run that is under way. */
export interface RunningChange {
  readonly name: Spelling;
  /** Null for an `#undef`. */
  readonly definition: Definition | null;
  readonly made: number;
  used: number;
  /** Most changes come after the last include, and never need one. */
  digest?: string;
}

/** 64 bits. */
const DIGEST_LENGTH = 16;

const scratch = new ByteList();

/** Takes the checkpoint of one unit. */
export class CheckpointTaker implements MainFileWatcher {
  protected readonly marks: Mark[] = [];
  protected readonly changes: RunningChange[] = [];
  protected usesOnce = false;
  /** The unit has state that no checkpoint holds, so no more marks are made. */
  protected isSpoiled = false;

  constructor(protected readonly unit: Preprocessor) {}

  segmentBegins(progress: Progress): void {
    if (this.marks.length % 2 === 0) this.mark(progress);
  }

  takeInclude(_request: HeaderRequest, progress: Progress): boolean {
    this.mark(progress);
    return false;
  }

  changed(name: Spelling, definition: Definition | null): void {
    this.changes.push({ name, definition, made: this.marks.length, used: 0 });
  }

  unrepeatable(): void {
    this.isSpoiled = true;
  }

  /** Once the unit has run: its checkpoint as JSON, if it has one. */
  finish(): string | undefined {
    // A mark before a header is of no use without the one after it.
    const marks = this.marks.length % 2 === 0 ? this.marks.slice(0, -1) : this.marks;
    if (marks.length === 0) return undefined;
    const changes = this.changes
      .filter(({ made }) => made < marks.length)
      .map(
        (one): OwnChange => [stemOf(this.unit.spellings, one.name), this.digestOf(one), one.made, one.used],
      );
    return JSON.stringify({ marks, changes, usesOnce: this.usesOnce } satisfies Checkpoint);
  }

  /** Of all that a header's facts could say of the change. */
  protected digestOf(change: RunningChange): string {
    const { name, definition } = change;
    const { spellings } = this.unit;
    if (change.digest !== undefined) return change.digest;
    scratch.clear();
    if (definition?.text) {
      const { file, directive } = definition.text;
      const offset = file.offsets[directive.start + 2];
      const line = file.lineAt(offset);
      scratch.pushText(`${line} ${file.columnAt(offset, line)} ${file.guard === name} `);
      file.appendText(scratch, spellings, directive.start + 2, directive.end);
    } else spellings.appendTo(scratch, name);
    change.digest = hashBytes(scratch.view()).slice(0, DIGEST_LENGTH);
    return change.digest;
  }

  private mark({ segments, includes, errors }: Progress): void {
    const { cursor, controls } = this.unit;
    this.isSpoiled ||= errors > 0 || cursor.collecting || controls.hasHiddenChanges;
    if (this.isSpoiled) return;
    for (const change of this.changes) if (change.definition?.used) change.used ||= this.marks.length;
    this.usesOnce ||= controls.mayHaveOnceMarks;
    this.marks.push([segments.length, includes.length, controls.counter]);
  }
}

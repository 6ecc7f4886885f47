// Most `#include` lines of a header come to nothing, since a guard has closed the file that they name:
//
//     #include <linux/types.h>      closed, if _LINUX_TYPES_H is defined as it was last time
//     #include <linux/list.h>       the segment before it is *bare*: it reads nothing, and does nothing
//
// To find that out again means following two dozen objects, each a miss of the processor's cache. So what each line
// came to last is kept in one row of integers, and the rows of a file lie side by side.

import { IntList } from '../../base/int-list.js';
import type { Frame, HeaderRequest, MacroTable, Preprocessor, Spelling } from '../../preprocessor/index.js';
import type { Progress } from '../record/recorder.js';
import type { WholeFiles } from './whole-files.js';

/** A row is for an include, and has the number of the segment after it. A mode is stored plus 1, so that 0 fits none. */
enum Field {
  // What the outcome depended on.
  Mode,
  Name,
  Includer,
  NextStart,
  /** How many folders of the search path it looked at, and the id of those. */
  Reach,
  Prefix,
  /** Two pairs of name and definition id: the mark of `#pragma once`, and the guard. Either name may be 0. */
  Consults,
  // What it was.
  Include = Consults + 4,
  Position,
  /** The mode in which the segment after it is bare. */
  BareMode,
  Count,
}

export class ClosedIncludes {
  /** How many bare segments it has passed. */
  bareSegments = 0;
  private readonly rows = new IntList();
  /** By row, where the segment before it is bare. */
  private readonly requests = new Map<number, HeaderRequest>();
  /** Of the include that is being carried out. */
  private readonly consults = new IntList();
  private reach = 0;

  constructor(
    private readonly macros: MacroTable,
    private readonly progress: Progress,
    private readonly wholeFiles: WholeFiles,
  ) {}

  searched(reach: number): void {
    this.reach = reach;
    this.consults.clear();
  }

  consulted(name: Spelling, definitionId: number): void {
    this.consults.push(name);
    this.consults.push(definitionId);
  }

  /** The include that was sought last has come to nothing but its own fact. */
  noteClosed({ cursor, searchPath }: Preprocessor, { directive, name }: HeaderRequest, mode: number): void {
    const { file, header, nextStart } = cursor.frame;
    const { reach, consults } = this;
    if (file.isMain || header.id === 0 || reach >= searchPath.prefixes.length) return;
    const at = this.rowAt(file.firstSegment + directive.segment);
    const { items } = this.rows;
    const { includes } = this.progress;
    items[at + Field.Mode] = mode + 1;
    items[at + Field.Name] = name.id;
    items[at + Field.Includer] = header.id;
    items[at + Field.NextStart] = nextStart;
    items[at + Field.Reach] = reach;
    items[at + Field.Prefix] = searchPath.prefixes[reach];
    for (let i = 0; i < Field.Include - Field.Consults; i++) items[at + Field.Consults + i] = consults.get(i);
    items[at + Field.Include] = includes.items[includes.length - 1];
    items[at + Field.Position] = directive.end + 1;
  }

  /** @param segment its number is the row of the include before it, and `stop` has the next row */
  noteBare(segment: number, stop: HeaderRequest, mode: number): void {
    const at = this.rowAt(segment);
    this.rows.items[at + Field.BareMode] = mode + 1;
    this.requests.set(segment + 1, stop);
  }

  /**
   * Passes the includes from `stop` on that are closed as they were. Returns the first that must be carried out, or
   * null if it has moved the frame to a segment that is not bare.
   */
  pass(unit: Preprocessor, frame: Frame, stop: HeaderRequest, mode: number): HeaderRequest | null {
    const { firstSegment } = frame.file;
    const first = firstSegment + stop.directive.segment;
    const { rows } = this;
    if (rows.get(first * Field.Count + Field.Name) !== stop.name.id) return stop;
    for (let row = first; ; row++) {
      const at = row * Field.Count;
      if (
        rows.get(at + Field.Mode) !== mode + 1 ||
        !this.holds(unit, frame, at) ||
        !unit.controls.passInclude()
      )
        return row === first ? stop : (this.requests.get(row) as HeaderRequest);
      this.apply(at);
      if (rows.items[at + Field.BareMode] !== mode + 1) {
        frame.segment = row - firstSegment;
        frame.position = rows.items[at + Field.Position];
        return null;
      }
      this.bareSegments++;
      this.wholeFiles.passedBare();
    }
  }

  private holds({ searchPath: { prefixes } }: Preprocessor, frame: Frame, at: number): boolean {
    const { items } = this.rows;
    const { slots } = this.macros;
    const reach = items[at + Field.Reach];
    const consults = at + Field.Consults;
    return (
      slots[items[consults]] === items[consults + 1] &&
      slots[items[consults + 2]] === items[consults + 3] &&
      items[at + Field.Includer] === frame.header.id &&
      items[at + Field.NextStart] === frame.nextStart &&
      reach < prefixes.length &&
      prefixes[reach] === items[at + Field.Prefix]
    );
  }

  private apply(at: number): void {
    const { wholeFiles } = this;
    const { items } = this.rows;
    this.progress.includes.push(items[at + Field.Include]);
    wholeFiles.reached(items[at + Field.Reach], 1);
    for (let pair = at + Field.Consults; pair < at + Field.Include && items[pair] !== 0; pair += 2)
      wholeFiles.consulted(items[pair], items[pair + 1]);
  }

  private rowAt(row: number): number {
    const end = (row + 1) * Field.Count;
    if (end > this.rows.length) this.rows.set(end - 1, 0);
    return row * Field.Count;
  }
}

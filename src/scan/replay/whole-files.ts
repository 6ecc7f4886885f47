// Replaying a segment costs little, but a unit has thousands. So when a header, with all that it includes,
// has run in the same way a few times, its recordings are *joined* into one, a *whole file*.
//
//     a.h, up to #include "b.h"      reads A_H: undefined        writes A_H
//     b.h                            reads A_H, DEBUG            writes LOG
//     the rest of a.h                reads LOG
//     joined                         reads A_H: undefined, DEBUG, LOG: undefined        writes A_H, LOG
//
// Only the first read of a name counts, since the later ones follow from it.

import { spread } from '../../base/byte-table.js';
import { IntList } from '../../base/int-list.js';
import type { Found, Frame, MacroTable, Preprocessor, Spelling } from '../../preprocessor/index.js';
import type { Progress } from '../record/recorder.js';
import {
  moveToFront,
  PairBlocks,
  Recording,
  type SegmentHistory,
  type Variant,
  type WholeFile,
} from './recording.js';

const WHOLE_FILES_PER_HISTORY = 48;
/** Joining costs about as much as ten replays, so it waits for signs that it will be used. */
export const SIGHTINGS_BEFORE_JOINING = 8;
/** Up to this many integers, as in most projects, all joins together cost less than the waiting does. */
const EAGER_UP_TO = 500_000;
const EAGER_SIGHTINGS = 2;
const LEAST_SEGMENTS = 4;
/** In integers. Past it all whole files are dropped, and those still wanted are joined again. */
const MEMORY_BOUND = 8_000_000;

/** A header that is being read, and may be joined when it ends. `FileEffects` explains the fields. */
class OpenFile {
  reach = 0;
  height = 0;
  counterMatters = false;
  isRepeatable = true;

  constructor(
    readonly history: SegmentHistory,
    readonly found: Found,
    readonly mode: number,
    /** Each length and count as it was when the file was entered. */
    readonly start: Record<
      | 'log'
      | 'consults'
      | 'segments'
      | 'includes'
      | 'finished'
      | 'counter'
      | 'errors'
      | 'signature'
      | 'length',
      number
    >,
  ) {}
}

export class WholeFiles {
  joined = 0;
  replayed = 0;
  private unit!: Preprocessor;
  private readonly open: OpenFile[] = [];
  /** The recordings that this unit has gone through, and how much of `consults` came before each. */
  private readonly log: (Variant | WholeFile)[] = [];
  private readonly consultsBefore = new IntList();
  /** The guards that were looked up between segments, to decide an `#include`: pairs of name and definition id. */
  private readonly consults = new IntList();
  private signature = 0;
  private length = 0;
  /** By a hash of the way in which a header ran, how often that was seen. A clash only makes a join come early. */
  private readonly sightings = new Uint8Array(1 << 20);
  /** The histories that have whole files. */
  private readonly holders = new Set<SegmentHistory>();
  private size = 0;
  private readonly blocks = new PairBlocks();

  private readonly isGuard = new IntList();
  /** By name, the number of the last join that has seen it. */
  private readonly joinedIn = new IntList();
  private joinSerial = 0;
  private readonly guardReads = new IntList();
  private readonly otherReads = new IntList();
  private readonly writes = new IntList();

  constructor(
    private readonly macros: MacroTable,
    private readonly progress: Progress,
  ) {}

  begin(unit: Preprocessor): void {
    this.unit = unit;
    this.open.length = 0;
    this.log.length = 0;
    this.consultsBefore.clear();
    this.consults.clear();
  }

  /** A whole file that holds. If there is none the header is about to be read, so this starts to follow it. */
  find(history: SegmentHistory, found: Found, mode: number): WholeFile | null {
    const { wholeFiles } = history;
    for (let i = 0; i < wholeFiles.length; i++) {
      if (wholeFiles[i].mode === mode && this.holds(wholeFiles[i], found)) return moveToFront(wholeFiles, i);
    }
    const { unit, progress } = this;
    const start = {
      log: this.log.length,
      consults: this.consults.length,
      segments: progress.segments.length,
      includes: progress.includes.length,
      finished: unit.controls.finishedCount,
      counter: unit.controls.counter,
      errors: progress.errors,
      signature: this.signature,
      length: this.length,
    };
    this.open.push(new OpenFile(history, found, mode, start));
    return null;
  }

  passed(recording: Variant | WholeFile, length: number): void {
    const file = this.open.at(-1);
    if (file === undefined) return;
    this.log.push(recording);
    this.consultsBefore.push(this.consults.length);
    this.signature = (this.signature + recording.signature) | 0;
    this.length += length;
    file.counterMatters ||= recording.counter >= 0;
  }

  /** A segment that has read nothing and done nothing needs no place in the log. */
  passedBare(): void {
    this.length++;
  }

  consulted(name: Spelling, definitionId: number): void {
    this.isGuard.set(name, 1);
    this.consults.push(name);
    this.consults.push(definitionId);
  }

  reached(reach: number, height: number): void {
    const file = this.open.at(-1);
    if (file === undefined) return;
    file.reach = Math.max(file.reach, reach);
    file.height = Math.max(file.height, height);
  }

  /** Keeps the open headers from being joined: something has happened in them that cannot be replayed. */
  spoil(): void {
    const file = this.open.at(-1);
    if (file !== undefined) file.isRepeatable = false;
  }

  spoilAll(): void {
    for (const file of this.open) file.isRepeatable = false;
  }

  leave(frame: Frame): void {
    if (this.open.at(-1)?.found.header !== frame.header) return;
    const file = this.open.pop() as OpenFile;
    const outer = this.open.at(-1);
    this.reached(file.reach, file.height + 1);
    if (outer !== undefined) outer.counterMatters ||= file.counterMatters;
    if (!file.isRepeatable) this.spoil();
    else if (this.isWorthJoining(file)) this.join(file);
  }

  private holds({ pairs, readStart, readEnd, counter, effects }: WholeFile, found: Found): boolean {
    const { controls, searchPath } = this.unit;
    return (
      this.macros.holds(pairs, readStart, readEnd) &&
      (counter < 0 || counter === controls.counter) &&
      effects.found.header === found.header &&
      effects.found.nextStart === found.nextStart &&
      effects.searchPath.agreesWith(searchPath, effects.reach) &&
      controls.hasRoomFor(effects.includes.length, effects.height)
    );
  }

  private isWorthJoining({ start, mode }: OpenFile): boolean {
    const steps = Math.max(this.log.length - start.log, (this.consults.length - start.consults) / 2 + 1);
    if (steps < LEAST_SEGMENTS) return false;
    const slot =
      spread(Math.imul(this.signature - start.signature + mode, 0x9e3779b1)) & (this.sightings.length - 1);
    const wanted = this.size < EAGER_UP_TO ? EAGER_SIGHTINGS : SIGHTINGS_BEFORE_JOINING;
    if (this.sightings[slot]++ < wanted) return false;
    this.sightings[slot] = 0;
    return true;
  }

  private join({ history, found, mode, start, reach, height, counterMatters }: OpenFile): void {
    const { unit, progress } = this;
    this.gatherReads(history, start.log, start.consults);
    // Two runs of a header mostly differ in what had been included before, so guards are checked first.
    this.guardReads.pushRange(this.otherReads.items, 0, this.otherReads.length);
    const trace = {
      mode,
      reads: this.guardReads.view(),
      writes: this.writes.view(),
      counter: counterMatters ? start.counter : -1,
      counterSteps: unit.controls.counter - start.counter,
      errors: progress.errors - start.errors,
      signature: (this.signature - start.signature) | 0,
    };
    const effects = {
      found,
      searchPath: unit.searchPath,
      reach,
      height,
      segments: progress.segments.view().slice(start.segments),
      includes: progress.includes.view().slice(start.includes),
      finished: unit.controls.finishedHeaders.slice(start.finished),
      length: this.length - start.length,
    };
    const whole = new Recording(history, trace, effects, this.blocks);
    this.keep(whole);
    this.joined++;
    this.consults.length = start.consults;
    this.log.length = start.log;
    this.log.push(whole);
    this.consultsBefore.length = start.log;
    this.consultsBefore.push(start.consults);
  }

  /** `#define` looks its name up first, so the reads cover the writes, and a name's first read is its state on entry. */
  private gatherReads(history: SegmentHistory, firstEntry: number, firstConsult: number): void {
    const { log, consults, consultsBefore } = this;
    this.joinSerial++;
    this.guardReads.clear();
    this.otherReads.clear();
    this.writes.clear();
    let consulted = firstConsult;
    for (let entry = firstEntry; entry < log.length; entry++) {
      const part = log[entry];
      this.addReads(consults.items, consulted, consultsBefore.items[entry]);
      consulted = consultsBefore.items[entry];
      this.addReads(part.pairs, part.readStart, part.readEnd);
      part.history.containers ??= new Set();
      part.history.containers.add(history);
    }
  }

  private addReads(pairs: Int32Array, start: number, end: number): void {
    const { slots } = this.macros;
    for (let i = start; i < end; i += 2) {
      const name = pairs[i];
      if (this.joinedIn.get(name) === this.joinSerial) continue;
      this.joinedIn.set(name, this.joinSerial);
      const reads = this.isGuard.get(name) === 0 ? this.otherReads : this.guardReads;
      reads.push(name);
      reads.push(pairs[i + 1]);
      if (slots[name] === pairs[i + 1]) continue;
      this.writes.push(name);
      this.writes.push(slots[name]);
    }
  }

  private keep(whole: WholeFile): void {
    if (this.size > MEMORY_BOUND) {
      for (const history of this.holders) history.wholeFiles = [];
      this.holders.clear();
      this.size = 0;
    }
    const { wholeFiles } = whole.history;
    this.holders.add(whole.history);
    this.size += sizeOf(whole);
    // Its part of a block is not freed with it, so it still counts.
    if (wholeFiles.unshift(whole) > WHOLE_FILES_PER_HISTORY) wholeFiles.pop();
  }
}

function sizeOf({ writeStart, readEnd, effects }: WholeFile): number {
  return readEnd - writeStart + effects.segments.length + effects.includes.length + effects.finished.length;
}

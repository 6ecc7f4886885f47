// Most names that a segment looks up are never macros: `int`, `return`, a variable. Checking at each replay
// that they still are none would be most of the work. So a recording leaves out the names that no unit has
// defined so far, and this class *watches* them.
//
//     a.h:   int count;                      recorded with no reads; `int` and `count` are watched
//     b.c:   #define count total             `count` is added to that recording, as "must be undefined"
//            #include "a.h"                  so here the recording does not hold, and a.h runs

import { IntList } from '../../base/int-list.js';
import { getOrAdd } from '../../base/maps.js';
import type { Spelling, Spellings } from '../../preprocessor/index.js';
import type { SegmentHistory } from './recording.js';
import { hasDigit, stemOf } from './stems.js';

export class AbsentNames {
  /** By name, 1 once any unit has defined it. */
  private readonly everDefined = new IntList();
  // For each name, a linked list of the histories that take it to be absent. Links count from 1.
  private readonly firstLink = new IntList();
  private readonly nextLink = new IntList();
  private readonly linkHistory = new IntList();
  private readonly seen = new IntList();
  private seenSerial = 0;
  private readonly merged = new IntList();
  /** The stems of all macros so far. */
  private readonly definedStems = new Set<number>();
  /** By stem, the histories whose recordings hold only while no macro has it. */
  private readonly stemWatchers = new Map<number, Set<SegmentHistory>>();

  constructor(
    private readonly spellings: Spellings,
    private readonly histories: readonly (SegmentHistory | null)[],
    /** Hears that recordings have been dropped, and so must not become part of new ones. */
    private readonly dropped: () => void,
  ) {}

  wasEverDefined(name: Spelling): boolean {
    return this.everDefined.get(name) !== 0;
  }

  /** From now on the variants that left this name out must check it. */
  noteDefined(name: Spelling): void {
    if (this.wasEverDefined(name)) return;
    this.everDefined.set(name, 1);
    if (this.firstLink.get(name) !== 0) this.requireAbsent(name);
    const stem = this.stemOf(name);
    if (stem === null || this.definedStems.has(stem)) return;
    this.definedStems.add(stem);
    const watchers = this.stemWatchers.get(stem);
    if (watchers !== undefined) this.drop(watchers);
  }

  private requireAbsent(name: Spelling): void {
    const affected = new Set<SegmentHistory>();
    for (let link = this.firstLink.get(name); link !== 0; link = this.nextLink.items[link - 1]) {
      const history = this.histories[this.linkHistory.items[link - 1]];
      for (const variant of history?.variants ?? []) variant.requireAbsent(name);
      history?.addWithContainers(affected);
    }
    for (const history of affected) for (const whole of history.wholeFiles) whole.requireAbsent(name);
  }

  private drop(histories: Set<SegmentHistory>): void {
    const affected = new Set<SegmentHistory>();
    for (const history of histories) {
      history.variants = [];
      history.addWithContainers(affected);
    }
    for (const history of affected) history.wholeFiles = [];
    this.dropped();
  }

  /** Notes the names that a new recording of this history has left out. */
  watch(index: number, history: SegmentHistory, names: IntList): void {
    const { seen, merged } = this;
    const known = history.watched;
    this.seenSerial++;
    merged.clear();
    if (known !== null) for (let i = 0; i < known.length; i++) seen.set(known[i], this.seenSerial);
    for (let i = 0; i < names.length; i++) {
      const name = names.items[i];
      if (known !== null && seen.get(name) === this.seenSerial) continue;
      merged.push(name);
      this.linkHistory.push(index);
      this.nextLink.push(this.firstLink.get(name));
      this.firstLink.set(name, this.nextLink.length);
    }
    if (merged.length === 0) return;
    if (known !== null) merged.pushRange(known, 0, known.length);
    history.watched = merged.copy();
  }

  /**
   * `id_ ## __COUNTER__` gives `id_7` in one unit and `id_42` in the next. While no macro has that stem, neither
   * can be a macro, and the counter's value does not matter. Returns whether that is so.
   */
  watchStem(history: SegmentHistory, name: Spelling): boolean {
    const stem = this.stemOf(name);
    if (stem === null || this.definedStems.has(stem)) return false;
    getOrAdd(this.stemWatchers, stem, () => new Set()).add(history);
    return true;
  }

  /** Null if the name has no digit. A clash only costs replays. */
  private stemOf(name: Spelling): number | null {
    return hasDigit(this.spellings, name) ? stemOf(this.spellings, name) : null;
  }
}

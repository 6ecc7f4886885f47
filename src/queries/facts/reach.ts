// A breadth-first search along each unit's own includes, in 32 units at once: every include and every file has a
// word of bits, one for each unit. That spares building a graph for each unit. Neighbouring units share most of their
// sublists, so those are gathered first, and each is looked into once.

import { IntList } from '../../base/int-list.js';
import type { UnitGraphs } from './includes.js';
import type { Unit } from './scope.js';

export type Direction = 'forward' | 'backward';

const UNITS_AT_ONCE = 32;

/** For each of some ids, a bit for each unit. Only those that are not 0 are ever visited. */
class UnitBits {
  readonly bits: Int32Array;
  readonly ids: Int32Array;
  length = 0;

  constructor(count: number) {
    this.bits = new Int32Array(count);
    this.ids = new Int32Array(count);
  }

  /** @param units at least one */
  add(id: number, units: number): void {
    if (this.bits[id] === 0) this.ids[this.length++] = id;
    this.bits[id] |= units;
  }

  addAll(ids: Int32Array, start: number, end: number, units: number): void {
    for (let at = start; at < end; at++) this.add(ids[at], units);
  }

  clear(): void {
    while (this.length > 0) this.bits[this.ids[--this.length]] = 0;
  }
}

/** The search from or to one file. It serves one set of units after another. */
export class IncludeWalk {
  private readonly near: Int32Array;
  private readonly far: Int32Array;
  /** For each file, a linked list of the includes that lead on from it. 0 ends a list. */
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  /** By file, 1 if the union of all units' graphs leads to it. No other can matter. */
  private readonly mayReach: Uint8Array;
  /** For each sublist that was met: how many of its includes may matter, then those. */
  private readonly kept = new IntList();
  private readonly keptAt: Int32Array;
  // Of the units under way: those that have each sublist and each include, and those that have come to each file.
  private readonly sublists: UnitBits;
  private readonly includes: UnitBits;
  private readonly reached: UnitBits;
  /** The units that came to each file at the last depth, and those that come now. */
  private frontier: UnitBits;
  private arrivals: UnitBits;

  /** @param file null for each unit's own */
  constructor(
    private readonly graphs: UnitGraphs,
    private readonly file: number | null,
    direction: Direction,
  ) {
    const { includer, included, fileCount } = graphs;
    [this.near, this.far] = direction === 'forward' ? [includer, included] : [included, includer];
    this.first = new Int32Array(fileCount);
    this.next = new Int32Array(includer.length);
    this.keptAt = new Int32Array(graphs.lists.sublists.starts.length);
    this.kept.push(0);
    this.sublists = new UnitBits(this.keptAt.length);
    this.includes = new UnitBits(includer.length);
    this.reached = new UnitBits(fileCount);
    this.frontier = new UnitBits(fileCount);
    this.arrivals = new UnitBits(fileCount);
    this.mayReach = file === null ? new Uint8Array(fileCount).fill(1) : this.reachedInUnion(file);
  }

  /** By include, the length of the shortest path that ends in it, in any of the units; 0 if there is none. */
  depthsIn(units: readonly Unit[]): Int32Array {
    const { graphs, file } = this;
    const depths = new Int32Array(this.far.length);
    // A file that nothing includes is read by its own units only.
    const readers =
      file === null || graphs.included.includes(file) ? units : units.filter((unit) => unit.file === file);
    for (let start = 0; start < readers.length; start += UNITS_AT_ONCE)
      this.search(readers.slice(start, start + UNITS_AT_ONCE), depths);
    return depths;
  }

  private search(units: readonly Unit[], depths: Int32Array): void {
    const { starts, items } = this.graphs.lists.units;
    units.forEach(({ id, file }, index) => {
      this.sublists.addAll(items, starts[id], starts[id + 1], 1 << index);
      this.arrive(this.file ?? file, 1 << index);
    });
    this.gatherIncludes();
    this.first.fill(0);
    this.link(this.includes.ids, this.includes.length);
    for (let depth = 1; this.arrivals.length > 0; depth++) {
      [this.frontier, this.arrivals] = [this.arrivals, this.frontier];
      const { ids, bits, length } = this.frontier;
      for (let i = 0; i < length; i++) this.leave(ids[i], bits[ids[i]], depth, depths);
      this.frontier.clear();
    }
    for (const done of [this.sublists, this.includes, this.reached]) done.clear();
  }

  private leave(from: number, units: number, depth: number, depths: Int32Array): void {
    const { far, next, includes } = this;
    for (let id = this.first[from]; id !== 0; id = next[id]) {
      const crossers = units & includes.bits[id];
      if (crossers === 0) continue;
      if (depths[id] === 0 || depth < depths[id]) depths[id] = depth;
      this.arrive(far[id], crossers);
    }
  }

  private arrive(file: number, units: number): void {
    const newcomers = units & ~this.reached.bits[file];
    if (newcomers === 0) return;
    this.reached.add(file, newcomers);
    this.arrivals.add(file, newcomers);
  }

  private gatherIncludes(): void {
    const { ids, bits, length } = this.sublists;
    for (let i = 0; i < length; i++) {
      const start = this.keptAt[ids[i]] || this.keep(ids[i]);
      const kept = this.kept.items;
      this.includes.addAll(kept, start + 1, start + 1 + kept[start], bits[ids[i]]);
    }
  }

  private keep(sublist: number): number {
    const { kept, near, mayReach } = this;
    const { starts, items } = this.graphs.lists.sublists;
    const start = kept.length;
    kept.push(0);
    for (let at = starts[sublist], end = starts[sublist + 1]; at < end; at++)
      if (mayReach[near[items[at]]] !== 0) kept.push(items[at]);
    kept.items[start] = kept.length - start - 1;
    this.keptAt[sublist] = start;
    return start;
  }

  /** @param ids null for all up to `count` */
  private link(ids: Int32Array | null, count: number): void {
    const { first, next, near } = this;
    for (let i = 0; i < count; i++) {
      const id = ids === null ? i : ids[i];
      // No file has the id 0, which stands for a header that was not found.
      if (near[id] === 0) continue;
      next[id] = first[near[id]];
      first[near[id]] = id;
    }
  }

  private reachedInUnion(start: number): Uint8Array {
    const { first, next, far } = this;
    const isReached = new Uint8Array(first.length);
    const pending = [start];
    this.link(null, far.length);
    isReached[start] = 1;
    for (const file of pending) {
      for (let id = first[file]; id !== 0; id = next[id]) {
        if (isReached[far[id]] === 0) pending.push(far[id]);
        isReached[far[id]] = 1;
      }
    }
    return isReached;
  }
}

// A breadth-first search along each unit's own includes, in all units at once: every include and every
// file has a row of bits, one for each unit. That spares building a graph for each unit.

import type { UnitGraphs } from './includes.js';
import type { Unit } from './scope.js';

export type Direction = 'forward' | 'backward';

/**
 * By include, the length of the shortest path from or to a file that ends in it, in any of the units;
 * 0 if there is none.
 * @param file null for each unit's own
 */
export function includeDepths(
  graphs: UnitGraphs,
  units: readonly Unit[],
  file: number | null,
  direction: Direction,
): Int32Array {
  const depths = new Int32Array(graphs.included.length);
  // A file that nothing includes is read by its own units only.
  const readers =
    file === null || graphs.included.includes(file) ? units : units.filter((unit) => unit.file === file);
  const width = (readers.length + 31) >> 5;
  const makers = new Int32Array(depths.length * width);
  const reached = new Int32Array(graphs.fileCount * width);
  readers.forEach((unit, index) => {
    setColumn(makers, width, graphs.includesOf(unit), index);
    setColumn(reached, width, Int32Array.of(file ?? unit.file), index);
  });

  const [near, far] =
    direction === 'forward' ? [graphs.includer, graphs.included] : [graphs.included, graphs.includer];
  const { first, next } = linkBy(near, graphs.fileCount);
  // By file, the units that came to it at the depth before.
  let frontier = reached.slice();
  let files = file === null ? new Set(readers.map((unit) => unit.file)) : new Set([file]);
  for (let depth = 1; files.size > 0; depth++) {
    const arrivals = new Int32Array(reached.length);
    const arrivedAt = new Set<number>();
    for (const from of files) {
      for (let id = first[from]; id !== 0; id = next[id]) {
        let crossing = 0;
        let fresh = 0;
        for (let word = 0, to = far[id] * width; word < width; word++, to++) {
          const bits = frontier[from * width + word] & makers[id * width + word];
          crossing |= bits;
          fresh |= bits & ~reached[to];
          arrivals[to] |= bits & ~reached[to];
          reached[to] |= bits;
        }
        if (crossing !== 0 && depths[id] === 0) depths[id] = depth;
        if (fresh !== 0) arrivedAt.add(far[id]);
      }
    }
    frontier = arrivals;
    files = arrivedAt;
  }
  return depths;
}

function setColumn(bits: Int32Array, width: number, rows: Int32Array, column: number): void {
  for (let i = 0; i < rows.length; i++) bits[rows[i] * width + (column >> 5)] |= 1 << (column & 31);
}

/** For each file, a linked list of the includes that have it at one end. 0 ends a list. */
function linkBy(ends: Int32Array, fileCount: number): { first: Int32Array; next: Int32Array } {
  const first = new Int32Array(fileCount);
  const next = new Int32Array(ends.length);
  for (let id = 1; id < ends.length; id++) {
    if (ends[id] === 0) continue;
    next[id] = first[ends[id]];
    first[ends[id]] = id;
  }
  return { first, next };
}

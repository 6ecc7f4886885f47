// The table `unit_list`: the segments, or the includes, of each unit. A question about a header goes
// through thousands of units, so the lists are stored as the arrays that it reads, and nothing is decoded.

import { IntList, lastAtMost } from '../../base/int-list.js';
import { getOrAdd } from '../../base/maps.js';
import type { Sqlite } from '../sqlite.js';
import { fromBlob, toBlob } from './blobs.js';
import type { ListKind } from './sublists.js';

/** List `id` is `items[starts[id]]` up to `items[starts[id + 1]]`. */
export interface Lists {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

const NONE: readonly number[] = [];

export class UnitLists {
  private readonly joined = new IntList();

  constructor(
    /** By unit, its sublists. */
    readonly units: Lists,
    /** By sublist, its ids. */
    readonly sublists: Lists,
  ) {}

  sublistsOf(unit: number): Int32Array {
    const { starts, items } = this.units;
    return items.subarray(starts[unit], starts[unit + 1]);
  }

  /** In the order of reading; valid until the next call. */
  of(unit: number): Int32Array {
    const { starts, items } = this.sublists;
    const { joined } = this;
    joined.clear();
    for (const sublist of this.sublistsOf(unit))
      joined.pushRange(items, starts[sublist], starts[sublist + 1]);
    return joined.view();
  }

  /** Gives those of a unit's ids that are among the wanted ones, in the order of reading. */
  among(wanted: Iterable<number>): (unit: number) => readonly number[] {
    const bySublist = membersByList(this.sublists, wanted);
    const isHit = new Uint8Array(this.sublists.starts.length);
    for (const sublist of bySublist.keys()) isHit[sublist] = 1;
    const { starts, items } = this.units;
    return (unit) => {
      const end = starts[unit + 1];
      let at = nextMarked(items, starts[unit], end, isHit);
      if (at === end) return NONE;
      const found: number[] = [];
      for (; at < end; at = nextMarked(items, at + 1, end, isHit))
        for (const id of bySublist.get(items[at]) ?? NONE) found.push(id);
      return found;
    };
  }
}

/** For each list that has some of the wanted ids, those. */
function membersByList({ starts, items }: Lists, wanted: Iterable<number>): Map<number, number[]> {
  const ids = Int32Array.from(wanted).sort();
  const members = new Map<number, number[]>();
  if (ids.length === 0) return members;
  const marks = new Uint8Array(ids[ids.length - 1] + 1);
  for (const id of ids) marks[id] = 1;
  const end = items.length;
  for (let at = nextMarked(items, 0, end, marks); at < end; at = nextMarked(items, at + 1, end, marks))
    getOrAdd(members, lastAtMost(starts, starts.length, at), () => []).push(items[at]);
  return members;
}

/** Small, so that V8 compiles it within a millisecond or two. */
function nextMarked(items: Int32Array, start: number, end: number, marks: Uint8Array): number {
  const limit = marks.length;
  let at = start;
  while (at < end && (items[at] >= limit || marks[items[at]] === 0)) at++;
  return at;
}

export function readUnitLists(sql: Sqlite, kind: ListKind): UnitLists {
  const select = sql.prepare<[string], Buffer[]>(
    'SELECT unit_starts, unit_passages, passage_starts, passage_ids FROM unit_list WHERE kind = ?',
  );
  const columns = select.raw().get(kind)?.map(fromBlob);
  if (columns === undefined) throw new RangeError(`the database has no ${kind} lists`);
  return new UnitLists({ starts: columns[0], items: columns[1] }, { starts: columns[2], items: columns[3] });
}

export function writeUnitLists(
  sql: Sqlite,
  kind: ListKind,
  { units, sublists }: Pick<UnitLists, 'units' | 'sublists'>,
): void {
  const columns = [units.starts, units.items, sublists.starts, sublists.items];
  sql.prepare('INSERT OR REPLACE INTO unit_list VALUES (?, ?, ?, ?, ?)').run(kind, ...columns.map(toBlob));
}

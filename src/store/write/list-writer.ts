import { IntList } from '../../base/int-list.js';
import type { TupleTable } from '../../base/tuple-table.js';
import type { ListKind } from '../model/sublists.js';
import { type Lists, readUnitLists, UnitLists, writeUnitLists } from '../model/unit-lists.js';
import type { Sqlite } from '../sqlite.js';
import type { Inserters } from './inserter.js';
import { Membership } from './membership.js';

/** A rescan leaves sublists behind. They are dropped once they are this share of all. */
const DEAD_SHARE = 0.2;

/** Lists that are added one after another, from id 0. */
export class ListsBuilder {
  readonly starts = new IntList();
  readonly items = new IntList();

  /** @param first lists to begin with */
  constructor(first: Lists = { starts: Int32Array.of(0), items: new Int32Array() }) {
    this.starts.append(first.starts);
    this.items.append(first.items);
  }

  /** Ends the list that has been pushed onto `items`, and returns its id. */
  close(): number {
    this.starts.push(this.items.length);
    return this.starts.length - 2;
  }

  view(): Lists {
    return { starts: this.starts.view(), items: this.items.view() };
  }
}

/** Gathers the units' lists of one kind, and writes them with what follows from them for each target. */
export class ListWriter {
  private sublists = new ListsBuilder();
  /** By unit, its sublists. */
  private readonly units: (Int32Array | undefined)[] = [];
  private readonly members: Membership;
  /** By a sublist's id in `source`, one more than its id in `sublists`; 0 until it is known. */
  private readonly taken = new IntList();

  /**
   * @param source the sublists that `add` is given
   * @param resolve gives the database's id for one in such a sublist
   */
  constructor(
    private readonly sql: Sqlite,
    private readonly kind: ListKind,
    private readonly source: TupleTable,
    private readonly resolve: (id: number) => number,
  ) {
    this.members = new Membership(sql, kind);
  }

  /**
   * Before any `add`: takes over the lists that the database has.
   * @param removed by unit, the target of each that has been deleted
   * @param isRenumbered the targets have other ids than they had
   */
  keepStored(removed: ReadonlyMap<number, number>, isRenumbered: boolean): void {
    const { sql, members } = this;
    const stored = readUnitLists(sql, this.kind);
    this.sublists = new ListsBuilder(stored.sublists);
    for (let unit = 1; unit < stored.units.starts.length - 1; unit++)
      if (!removed.has(unit)) this.units[unit] = stored.sublistsOf(unit);
    if (!isRenumbered) {
      for (const [unit, target] of removed) members.remove(target, stored.sublistsOf(unit), stored.sublists);
      return;
    }
    sql.exec(`DELETE FROM target_${this.kind}`);
    const units = sql.prepare<[], [number, number]>('SELECT id, target_id FROM unit').raw();
    for (const [unit, target] of units.all()) members.add(target, stored.sublistsOf(unit), stored.sublists);
  }

  /** @param kept as `UnitOutcome` has it */
  add(unit: number, target: number, sublists: Int32Array, kept?: Int32Array): void {
    const own =
      kept === undefined
        ? sublists.map((sublist) => (this.taken.get(sublist) || this.take(sublist)) - 1)
        : Int32Array.of(this.fillIn(kept, sublists));
    this.units[unit] = own;
    this.members.add(target, own, this.sublists.view());
  }

  /** If any unit has been removed, the rows of the others must have been written. */
  write(inserters: Inserters): void {
    const units = new ListsBuilder();
    for (const sublists of this.units) {
      if (sublists !== undefined) units.items.append(sublists);
      units.close();
    }
    const lists = withoutDeadSublists(units.view(), this.sublists.view());
    writeUnitLists(this.sql, this.kind, lists);
    this.members.write(inserters, lists);
  }

  /** One sublist for the whole unit. A rescan has few such units, so little is lost by not sharing it. */
  private fillIn(kept: Int32Array, sublists: Int32Array): number {
    const fresh = Array.from(sublists, (sublist) => Array.from(this.source.tuple(sublist))).flat();
    let next = 0;
    this.sublists.items.append(kept.map((id) => id || this.resolve(fresh[next++])));
    return this.sublists.close();
  }

  private take(sublist: number): number {
    const { source, sublists, taken } = this;
    for (let at = source.start(sublist); at < source.end(sublist); at++)
      sublists.items.push(this.resolve(source.pool.items[at]));
    taken.set(sublist, sublists.close() + 1);
    return taken.items[sublist];
  }
}

function withoutDeadSublists(units: Lists, sublists: Lists): UnitLists {
  const { starts, items } = sublists;
  const isLive = new Uint8Array(starts.length - 1);
  for (let i = 0; i < units.items.length; i++) isLive[units.items[i]] = 1;
  let dead = 0;
  for (let id = 0; id < isLive.length; id++) if (isLive[id] === 0) dead += starts[id + 1] - starts[id];
  if (dead <= items.length * DEAD_SHARE) return new UnitLists(units, sublists);

  const live = new ListsBuilder();
  const newIds = new Int32Array(isLive.length);
  for (let id = 0; id < isLive.length; id++) {
    if (isLive[id] === 0) continue;
    live.items.pushRange(items, starts[id], starts[id + 1]);
    newIds[id] = live.close();
  }
  return new UnitLists({ starts: units.starts, items: units.items.map((id) => newIds[id]) }, live.view());
}

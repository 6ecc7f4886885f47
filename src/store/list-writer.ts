import { IntList } from '../base/int-list.js';
import type { TupleTable } from '../base/tuple-table.js';
import type { Inserters } from './inserter.js';
import { Membership } from './membership.js';
import type { ListKind } from './passages.js';
import type { Sqlite } from './sqlite.js';
import { type Lists, UnitLists, writeUnitLists } from './unit-lists.js';

/** Lists that are added one after another, from id 0. */
export class ListsBuilder {
  readonly starts = new IntList();
  readonly items = new IntList();

  constructor() {
    this.starts.push(0);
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
  private readonly passages = new ListsBuilder();
  private readonly units: (Int32Array | undefined)[] = [];
  private readonly members: Membership;
  /** By a passage's id in `source`, its id in `passages`; 0 until it is known. */
  private readonly taken = new IntList();

  /**
   * @param source the passages that `add` is given
   * @param resolve gives the database's id for one in such a passage
   */
  constructor(
    private readonly sql: Sqlite,
    private readonly kind: ListKind,
    private readonly source: TupleTable,
    private readonly resolve: (id: number) => number,
  ) {
    this.members = new Membership(sql, kind);
    this.passages.close();
  }

  /** Takes over the lists of the units that the database has. Passages that none of them has are left behind. */
  keepStored(): void {
    const stored = new UnitLists(this.sql, this.kind);
    const { starts, items } = stored.passages;
    const kept = new IntList();
    const units = this.sql.prepare<[], [number, number]>('SELECT id, target_id FROM unit').raw();
    for (const [unit, target] of units.all()) {
      this.take(unit, target, stored.passagesOf(unit), kept, (passage) =>
        this.passages.items.pushRange(items, starts[passage], starts[passage + 1]),
      );
    }
  }

  add(unit: number, target: number, passages: Int32Array): void {
    const { source, resolve } = this;
    this.take(unit, target, passages, this.taken, (passage) => {
      for (let at = source.start(passage); at < source.end(passage); at++)
        this.passages.items.push(resolve(source.pool.items[at]));
    });
  }

  write(inserters: Inserters): void {
    const units = new ListsBuilder();
    for (const passages of this.units) {
      if (passages !== undefined) units.items.append(passages);
      units.close();
    }
    writeUnitLists(this.sql, this.kind, units.view(), this.passages.view());
    this.members.write(inserters);
  }

  private take(
    unit: number,
    target: number,
    passages: Int32Array,
    ids: IntList,
    copy: (passage: number) => void,
  ): void {
    const own = new Int32Array(passages.length);
    for (let i = 0; i < passages.length; i++) {
      if (ids.get(passages[i]) === 0) {
        copy(passages[i]);
        ids.set(passages[i], this.passages.close());
      }
      own[i] = ids.items[passages[i]];
    }
    this.units[unit] = own;
    this.members.add(target, own, this.passages.view());
  }
}

import { IntList } from '../../base/int-list.js';
import { getOrAdd } from '../../base/maps.js';
import type { ListKind } from '../model/sublists.js';
import type { Lists, UnitLists } from '../model/unit-lists.js';
import type { Sqlite } from '../sqlite.js';
import type { Inserters } from './inserter.js';

/** The union of the lists of some units. */
class Members {
  /** By id, 1 for a member. */
  readonly ids = new IntList();
  private readonly sublists = new IntList();

  add(unit: Int32Array, { starts, items }: Lists): void {
    const { ids, sublists } = this;
    for (let i = 0; i < unit.length; i++) {
      const sublist = unit[i];
      if (sublists.get(sublist) !== 0) continue;
      sublists.set(sublist, 1);
      for (let at = starts[sublist]; at < starts[sublist + 1]; at++) ids.set(items[at], 1);
    }
  }
}

/** Keeps up which targets have each segment, or each include: `target_segment` and `target_include`. */
export class Membership {
  /** Both by target. */
  private readonly added = new Map<number, Members>();
  private readonly removed = new Map<number, Members>();

  constructor(
    private readonly sql: Sqlite,
    private readonly kind: ListKind,
  ) {}

  /** @param unit the sublists of one of the target's units */
  add(target: number, unit: Int32Array, sublists: Lists): void {
    getOrAdd(this.added, target, () => new Members()).add(unit, sublists);
  }

  remove(target: number, unit: Int32Array, sublists: Lists): void {
    getOrAdd(this.removed, target, () => new Members()).add(unit, sublists);
  }

  /** @param lists those of all the units that there now are */
  write(inserters: Inserters, lists: UnitLists): void {
    this.dropLost(lists);
    const rows = inserters.into(`target_${this.kind}`);
    const targets = [...this.added.keys()].sort((a, b) => a - b);
    const added = targets.map((target) => (this.added.get(target) as Members).ids);
    const end = Math.max(0, ...added.map(({ length }) => length));
    for (let id = 1; id < end; id++) {
      for (let i = 0; i < targets.length; i++) if (added[i].get(id) !== 0) rows.addAll([id, targets[i]]);
    }
    rows.flush();
  }

  /** Of what its removed units had, a target loses what none of its units has now. */
  private dropLost(lists: UnitLists): void {
    const { sql, kind } = this;
    const lostByTarget = [...this.removed].map(([target, { ids }]) => {
      const added = this.added.get(target)?.ids;
      const lost = new Set<number>();
      for (let id = 1; id < ids.length; id++) if (ids.items[id] !== 0 && !added?.get(id)) lost.add(id);
      return { target, lost };
    });
    if (lostByTarget.every(({ lost }) => lost.size === 0)) return;
    const stillIn = lists.among(lostByTarget.flatMap(({ lost }) => [...lost]));
    const units = sql.prepare<[number], number>('SELECT id FROM unit WHERE target_id = ?').pluck();
    const remove = sql.prepare(`DELETE FROM target_${kind} WHERE ${kind}_id = ? AND target_id = ?`);
    for (const { target, lost } of lostByTarget) {
      for (const unit of units.all(target)) for (const id of stillIn(unit)) lost.delete(id);
      for (const id of lost) remove.run(id, target);
    }
  }
}

import { IntList } from '../base/int-list.js';
import { getOrAdd } from '../base/maps.js';
import type { Inserters } from './inserter.js';
import type { ListKind } from './passages.js';
import type { Sqlite } from './sqlite.js';
import type { Lists } from './unit-lists.js';

/** What one target has. Each holds, by id, 1 for a member. */
class Members {
  readonly passages = new IntList();
  readonly ids = new IntList();
  /** The ids that the table has for it. */
  readonly stored = new IntList();
}

/** Which targets have each segment, or each include: `target_segment` and `target_include`. */
export class Membership {
  private readonly byTarget = new Map<number, Members>();

  constructor(
    private readonly sql: Sqlite,
    private readonly kind: ListKind,
  ) {
    // As JSON the ids cross from SQLite in one piece, many times faster than as rows.
    const select = sql.prepare<[], string[]>(
      `SELECT json_group_array(${kind}_id), json_group_array(target_id) FROM target_${kind}`,
    );
    const [ids, targets] = select
      .raw()
      .all()[0]
      .map((json): number[] => JSON.parse(json));
    for (let row = 0; row < ids.length; row++) this.of(targets[row]).stored.set(ids[row], 1);
  }

  /** @param unit the passages of one of the target's units */
  add(target: number, unit: Int32Array, { starts, items }: Lists): void {
    const { passages, ids } = this.of(target);
    for (let i = 0; i < unit.length; i++) {
      const passage = unit[i];
      if (passages.get(passage) !== 0) continue;
      passages.set(passage, 1);
      for (let at = starts[passage]; at < starts[passage + 1]; at++) ids.set(items[at], 1);
    }
  }

  /** Brings the table into line, touching only the rows that differ. */
  write(inserters: Inserters): void {
    const { kind } = this;
    const remove = this.sql.prepare(`DELETE FROM target_${kind} WHERE ${kind}_id = ? AND target_id = ?`);
    const rows = inserters.into(`target_${kind}`);
    const targets = [...this.byTarget.keys()].sort((a, b) => a - b);
    const members = targets.map((target) => this.of(target));
    const end = Math.max(0, ...members.flatMap(({ ids, stored }) => [ids.length, stored.length]));
    for (let id = 1; id < end; id++) {
      for (let i = 0; i < targets.length; i++) {
        const change = members[i].ids.get(id) - members[i].stored.get(id);
        if (change < 0) remove.run(id, targets[i]);
        else if (change > 0) rows.addAll([id, targets[i]]);
      }
    }
    rows.flush();
  }

  private of(target: number): Members {
    return getOrAdd(this.byTarget, target, newMembers);
  }
}

function newMembers(): Members {
  return new Members();
}

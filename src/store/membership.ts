import { IntList } from '../base/int-list.js';
import { getOrAdd } from '../base/maps.js';
import type { Inserters } from './inserter.js';
import type { Sqlite } from './sqlite.js';

/** Which targets have each segment, or each include: `target_segment` and `target_include`. */
export class Membership {
  /** By target id and then by id, 1 where some unit has it. */
  private readonly marks = new Map<number, IntList>();

  constructor(private readonly kind: 'segment' | 'include') {}

  add(targetId: number, ids: Int32Array): void {
    const marks = getOrAdd(this.marks, targetId, () => new IntList());
    for (let i = 0; i < ids.length; i++) marks.set(ids[i], 1);
  }

  /** Brings the table into line, touching only the rows that differ. Uses the marks up. */
  write(sql: Sqlite, inserters: Inserters): void {
    const { kind } = this;
    const remove = sql.prepare(`DELETE FROM target_${kind} WHERE ${kind}_id = ? AND target_id = ?`);
    // As JSON the ids cross from SQLite in one piece, many times faster than as rows.
    const stored = sql.prepare<[], [number, string]>(
      `SELECT target_id, json_group_array(${kind}_id) FROM target_${kind} GROUP BY 1`,
    );
    for (const [target, json] of stored.raw().all()) {
      const marks = this.marks.get(target);
      for (const id of JSON.parse(json) as number[]) {
        if (marks?.get(id)) marks.set(id, 0);
        else remove.run(id, target);
      }
    }

    const rows = inserters.into(`target_${kind}`);
    const targets = [...this.marks].sort(([a], [b]) => a - b);
    const end = Math.max(0, ...targets.map(([, marks]) => marks.length));
    for (let id = 1; id < end; id++) {
      for (const [target, marks] of targets) if (marks.get(id) !== 0) rows.addAll([id, target]);
    }
    rows.flush();
  }
}

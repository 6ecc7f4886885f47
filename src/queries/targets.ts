import type { Store } from '../store/index.js';
import { type QueryOptions, Scope } from './facts/scope.js';

export interface TargetRow {
  target: string;
  triple: string;
  compiler: string;
  /** What gave the predefined macros. */
  source: 'compiler' | 'profile' | 'dump';
  units: number;
  incomplete: number;
  /** What was refused, dropped or not modelled. */
  notes: string[];
}

/** What was scanned, and how. */
export function targets(store: Store, options?: QueryOptions): TargetRow[] {
  const scope = new Scope(store, options);
  return scope.targets.map(({ id }) => {
    const [row] = scope.rows<Omit<TargetRow, 'notes'> & { notes: string }>(
      `SELECT name AS target, triple, compiler, source,
              (SELECT count(*) FROM unit WHERE target_id = t.id) AS units,
              (SELECT count(*) FROM unit WHERE target_id = t.id AND NOT complete) AS incomplete, notes
       FROM target t WHERE id = ?`,
      id,
    );
    return { ...row, notes: JSON.parse(row.notes) };
  });
}

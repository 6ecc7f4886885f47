import { getOrAdd } from '../base/maps.js';
import type { ScanPlan } from '../compile-db/index.js';
import { decodeIds } from '../store/id-list.js';
import { openDatabase, type Store } from '../store/index.js';

export interface ScanProblem {
  code: string;
  message: string;
  file: string | null;
  line: number | null;
  /** How many of the target's units it made incomplete. */
  units: number;
}

export interface TargetSummary {
  target: string;
  compiler: string;
  /** What gave the predefined macros. */
  source: 'compiler' | 'profile' | 'dump';
  units: number;
  incomplete: number;
  /** The files that its units read. */
  files: number;
  /** What was refused, dropped or not modelled, each with its remedy. */
  notes: string[];
  /** The errors, grouped by message, those that affect most units first. */
  problems: ScanProblem[];
}

export function summarise(path: string, plan: ScanPlan): TargetSummary[] {
  const store = openDatabase(path);
  try {
    return plan.targets.map(({ name, compiler, source, notes }) => {
      const count = (sql: string): number =>
        store.sql
          .prepare<{ name: string }, number>(`WITH t AS (SELECT id FROM target WHERE name = :name) ${sql}`)
          .pluck()
          .get({ name }) ?? 0;
      return {
        target: name,
        compiler,
        source,
        units: count('SELECT count(*) FROM unit WHERE target_id IN t'),
        incomplete: count('SELECT count(*) FROM unit WHERE target_id IN t AND NOT complete'),
        files: count(
          `SELECT count(*) FROM (SELECT file_id FROM unit WHERE target_id IN t UNION
             SELECT included_id FROM target_include CROSS JOIN include ON id = include_id
             WHERE target_id IN t AND included_id IS NOT NULL)`,
        ),
        notes,
        problems: problemsOf(store, name),
      };
    });
  } finally {
    store.close();
  }
}

function problemsOf(store: Store, target: string): ScanProblem[] {
  const units = store.sql
    .prepare<[string], Buffer>(
      'SELECT segment_ids FROM unit u JOIN target t ON t.id = u.target_id WHERE t.name = ? AND NOT complete',
    )
    .pluck()
    .all(target);
  if (units.length === 0) return [];
  const rows = store.sql
    .prepare<[], Omit<ScanProblem, 'units'> & { segment: number }>(
      `SELECT sd.segment_id AS segment, d.code, d.message, f.path AS file, d.line
       FROM diagnostic d LEFT JOIN file f ON f.id = d.file_id JOIN segment_diagnostic sd ON sd.diagnostic_id = d.id
       WHERE d.severity = 'error' ORDER BY f.path, d.line`,
    )
    .all();
  const bySegment = new Map<number, typeof rows>();
  for (const row of rows) getOrAdd(bySegment, row.segment, () => []).push(row);

  const problems = new Map<string, ScanProblem>();
  for (const segmentIds of units) {
    const affected = new Set<ScanProblem>();
    for (const segment of decodeIds(segmentIds).view()) {
      for (const { code, message, file, line } of bySegment.get(segment) ?? []) {
        affected.add(getOrAdd(problems, message, () => ({ code, message, file, line, units: 0 })));
      }
    }
    for (const problem of affected) problem.units++;
  }
  return [...problems.values()].sort((a, b) => b.units - a.units);
}

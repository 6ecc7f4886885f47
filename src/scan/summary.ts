import { getOrAdd } from '../base/maps.js';
import { decodeIds } from '../store/id-list.js';
import type { Sqlite } from '../store/sqlite.js';
import { readTargets } from '../store/unit-rows.js';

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

const COUNTS = `
  WITH read AS (SELECT target_id, file_id FROM unit
                UNION SELECT target_id, included_id FROM target_include CROSS JOIN include ON id = include_id WHERE included_id NOT NULL),
       files AS (SELECT target_id, count(*) AS files FROM read GROUP BY 1),
       counts AS (SELECT target_id, count(*) AS units, sum(NOT complete) AS incomplete FROM unit GROUP BY 1)
  SELECT coalesce(units, 0) AS units, coalesce(incomplete, 0) AS incomplete, coalesce(files, 0) AS files
  FROM target LEFT JOIN counts ON counts.target_id = id LEFT JOIN files ON files.target_id = id ORDER BY id`;

export function summarise(sql: Sqlite): TargetSummary[] {
  const counts = sql.prepare<[], Pick<TargetSummary, 'units' | 'incomplete' | 'files'>>(COUNTS).all();
  return readTargets(sql).map(({ name, compiler, source, notes }, index) => {
    const problems = counts[index].incomplete === 0 ? [] : problemsOf(sql, name);
    return { target: name, compiler, source, ...counts[index], notes, problems };
  });
}

function problemsOf(sql: Sqlite, target: string): ScanProblem[] {
  const units = sql
    .prepare<[string], Buffer>(
      'SELECT segment_ids FROM unit u JOIN target t ON t.id = u.target_id WHERE t.name = ? AND NOT complete',
    )
    .pluck()
    .all(target);
  const rows = sql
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

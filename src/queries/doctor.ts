// How each target was set up, what it lacks, and what to do about it.

import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { getOrAdd } from '../base/maps.js';
import { type ScanOptions, scan } from '../scan/index.js';
import { openDatabase, readUnitLists, type Store } from '../store/index.js';

export interface MissingHeader {
  header: string;
  /** How many of the target's units include it. */
  units: number;
  /** One place that includes it. The line is null for `-include`. */
  file: string;
  line: number | null;
  remedy: string;
}

export interface TargetHealth {
  target: string;
  triple: string;
  compiler: string;
  source: 'compiler' | 'profile' | 'dump';
  units: number;
  incomplete: number;
  /** Each distinct system search path, the most used first. `-I` folders come before these. */
  searchPaths: { languages: string[]; units: number; folders: string[] }[];
  /** What was refused, dropped or not modelled, each with its remedy. */
  notes: string[];
  missingHeaders: MissingHeader[];
}

type TargetRow = Pick<TargetHealth, 'target' | 'triple' | 'compiler' | 'source' | 'units' | 'incomplete'> & {
  id: number;
  notes: string;
};

/** Examines a finished scan. */
export function doctor(store: Store): TargetHealth[] {
  const rows = store.sql
    .prepare<[], TargetRow>(
      `SELECT t.id, t.name AS target, t.triple, t.compiler, t.source, t.notes,
              count(u.id) AS units, total(NOT u.complete) AS incomplete
       FROM target t LEFT JOIN unit u ON u.target_id = t.id GROUP BY t.id ORDER BY t.id`,
    )
    .all();
  return rows.map((row) => {
    const { id, notes, ...facts } = row;
    return {
      ...facts,
      searchPaths: searchPathsOf(store, id),
      notes: JSON.parse(notes),
      missingHeaders: missingHeadersOf(store, row),
    };
  });
}

/** Scans into a scratch database and examines that, so the project is left as it is. */
export async function doctorOfTrialScan(options: Omit<ScanOptions, 'db'>): Promise<TargetHealth[]> {
  const scratch = mkdtempSync(join(tmpdir(), 'cppgraph-doctor-'));
  let store: Store | undefined;
  try {
    store = openDatabase((await scan({ ...options, db: join(scratch, 'trial.db') })).db);
    return doctor(store);
  } finally {
    store?.close();
    rmSync(scratch, { recursive: true, force: true });
  }
}

function searchPathsOf(store: Store, targetId: number): TargetHealth['searchPaths'] {
  return store.sql
    .prepare<[number], { languages: string; units: number; folders: string }>(
      `SELECT json_group_array(DISTINCT language) AS languages, sum(units) AS units,
              json_extract(p.json, '$.systemFolders') AS folders
       FROM (SELECT profile_id, language, count(*) AS units FROM unit WHERE target_id = ? GROUP BY 1, 2)
       JOIN profile p ON p.id = profile_id GROUP BY folders ORDER BY 2 DESC, languages`,
    )
    .all(targetId)
    .map(({ languages, units, folders }) => ({
      languages: JSON.parse(languages).sort(),
      units,
      folders: JSON.parse(folders),
    }));
}

interface FailedInclude {
  id: number;
  header: string;
  angled: number;
  file: string;
  line: number | null;
}

function missingHeadersOf(store: Store, target: TargetRow): MissingHeader[] {
  const failed = store.sql
    .prepare<[], FailedInclude>(
      `SELECT i.id, i.spelling AS header, i.angled, f.path AS file, i.line
       FROM include i JOIN file f ON f.id = i.file_id WHERE i.included_id IS NULL`,
    )
    .all();
  const byId = new Map(failed.map((include) => [include.id, include]));
  const units = store.sql
    .prepare<[number], number>('SELECT id FROM unit WHERE target_id = ? AND NOT complete ORDER BY id')
    .pluck()
    .all(target.id);
  if (units.length === 0) return [];
  const failedIn = readUnitLists(store.sql, 'include').among(byId.keys());
  const missing = new Map<string, MissingHeader>();
  for (const unit of units) {
    const inUnit = new Set<MissingHeader>();
    for (const id of failedIn(unit)) {
      const include = byId.get(id);
      if (!include) continue;
      const { header, file, line } = include;
      inUnit.add(
        getOrAdd(missing, header, () => ({
          header,
          units: 0,
          file,
          line,
          remedy: remedyFor(store, include, target),
        })),
      );
    }
    for (const header of inUnit) header.units++;
  }
  return [...missing.values()].sort((a, b) => b.units - a.units || (a.header < b.header ? -1 : 1));
}

function remedyFor(store: Store, { header, angled }: FailedInclude, { source, triple }: TargetRow): string {
  const wanted = header.replaceAll('\\', '/');
  const known = store.sql
    .prepare<{ tail: string }, string>(
      `SELECT path FROM file WHERE in_root AND lower(substr('/' || path, -length(:tail))) = lower(:tail) ORDER BY path`,
    )
    .pluck()
    .get({ tail: `/${wanted}` });
  if (known !== undefined) {
    const spelling = known.slice(-wanted.length);
    if (spelling !== header) return `the file is ${known}; spell it ${spelling}`;
    return `other units read ${known}; add ${posix.dirname(`${known.slice(0, -wanted.length)}_`)} to this unit's include folders`;
  }
  const sysroot = 'give the target a sysroot in cppgraph.config.json';
  if (angled && source === 'profile')
    return `a built-in profile has no libraries; let ${triple}-gcc be asked, or ${sysroot}`;
  if (angled && source === 'dump') return `a dump has no libraries; ${sysroot}`;
  if (existsSync(join('/usr/include', wanted)))
    return `only the host has it; install its library for ${triple}, or ${sysroot}`;
  return 'if the build generates it, build first; otherwise install its library or add its folder with -I';
}

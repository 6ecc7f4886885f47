// Finds the units of the last scan that the disk no longer bears out.

import { readFileSync, type Stats } from 'node:fs';
import { dirname } from 'node:path';
import { hashBytes } from '../../base/hash.js';
import { ON_WINDOWS, realChild, withSlashes } from '../../base/platform.js';
import { modifiedTimeOf, stampHolds, stampOf, statOrNothing } from '../../base/stamp.js';
import { DEFAULT_LIMITS, FileSystem } from '../../preprocessor/index.js';
import type { ListKind } from '../../store/index.js';
import {
  ABSENT,
  diskPath,
  isInRoot,
  type Lookups,
  LookupTable,
  PLAIN_FILE,
  readUnitLists,
  type Store,
  TORN,
} from '../../store/index.js';
import { AS_SEARCH_FOLDER, IN_ANY_CASE, ObservedDisk } from '../record/observed-disk.js';

export interface Changes {
  staleUnits: Set<number>;
  /** Those of them of which nothing has changed but their own file. */
  editedUnits: Set<number>;
  /** The paths of the files whose bytes are the same. */
  unchangedFiles: Set<string>;
  /** By path, the present stamps of those that had to be read to know it. */
  newStamps: Map<string, string>;
  /** The folders that had to be looked at again, as they are now. */
  lookups: Lookups;
}

interface FileRow {
  size: number | null;
  hash: string | null;
  stamp: string | null;
}

/** @param onChange hears of each changed file as it is found, the units' own first */
export function findChanges(store: Store, onChange: () => void): Changes {
  const changes: Changes = {
    staleUnits: new Set(),
    editedUnits: new Set(),
    unchangedFiles: new Set(),
    newStamps: new Map(),
    lookups: new Map(),
  };
  const ids = (query: string, values: unknown[] = []): number[] =>
    store.sql
      .prepare<{ list: string }, number>(query)
      .pluck()
      .all({ list: JSON.stringify(values) });
  const inList = 'IN (SELECT value FROM json_each(:list))';
  const markStale = (units: number[]): void => {
    for (const unit of units) changes.staleUnits.add(unit);
  };

  const files = changedFiles(store, changes, onChange);
  const { paths, nearMisses, searchFolders } = changedLookups(store, changes.lookups);
  const spellings = paths.map(withSlashes).flatMap(possibleSpellings);
  const slashed = (column: string): string => (ON_WINDOWS ? `replace(${column}, '\\', '/')` : column);
  const includes = ids(`SELECT id FROM include WHERE included_id ${inList}`, files);
  if (spellings.length > 0) {
    const named = `SELECT id FROM include WHERE ${slashed('spelling')} ${inList}`;
    markStale(unitsWith(store, 'include', ids(named, spellings)));
    const tests = `SELECT segment_id FROM header_test JOIN name ON id = name_id WHERE ${slashed('text')} ${inList}`;
    markStale(unitsWith(store, 'segment', ids(tests, spellings)));
    // Under -remap, one name can stand for any other.
    markStale(unitsWithOption(store, '"remap":true'));
  }
  markStale(unitsWith(store, 'include', includes));
  // The message for a missing header names what is near it.
  if (nearMisses || searchFolders.length > 0) markStale(ids('SELECT id FROM unit WHERE NOT complete'));
  for (const spelling of searchFolders.flatMap(possibleSpellings))
    markStale(unitsWithOption(store, JSON.stringify(spelling)));
  // A unit that was not read to its end may fare better now.
  const failures =
    "SELECT segment_id FROM segment_diagnostic JOIN diagnostic ON id = diagnostic_id WHERE code = 'unit-failed'";
  markStale(unitsWith(store, 'segment', ids(failures)));
  const edited = ids(`SELECT id FROM unit WHERE file_id ${inList}`, files);
  changes.editedUnits = new Set(edited.filter((unit) => !changes.staleUnits.has(unit)));
  markStale(edited);
  return changes;
}

function changedFiles(store: Store, changes: Changes, onChange: () => void): number[] {
  // As JSON, since that crosses from SQLite several times faster than a row for each file.
  const json = store.sql
    .prepare<[], string>(
      `SELECT json_group_array(json_array(id, path, stamp))
       FROM (SELECT * FROM file ORDER BY id NOT IN (SELECT file_id FROM unit))`,
    )
    .pluck()
    .get();
  const inUse = store.sql.prepare<[number], FileRow>(
    'SELECT size, hash, stamp FROM file_in_use WHERE id = ?',
  );
  let shared: Set<string> | undefined;
  const twins = (): Set<string> =>
    (shared ??= new Set(
      store.sql
        .prepare<[], string>('SELECT hash FROM file_in_use GROUP BY hash HAVING count(*) > 1')
        .pluck()
        .all(),
    ));
  const changed: number[] = [];
  for (const [id, stored, earlier] of JSON.parse(json ?? '[]') as [number, string, string | null][]) {
    // A stored path has no `..` to fold, and to look for one would take as long as the call to the system.
    const path =
      ON_WINDOWS || !isInRoot(stored) ? diskPath(store.root, stored) : realChild(store.root, stored);
    const stats = statOrNothing(path);
    const stamp = stampOf(stats);
    if (stampHolds(earlier, stamp)) {
      changes.unchangedFiles.add(stored);
      continue;
    }
    const row = inUse.get(id);
    if (row === undefined) continue;
    if (hasSameBytes(row, path, stats) && !mayHaveMetTwin(twins, row, stamp)) {
      changes.unchangedFiles.add(stored);
      if (stamp !== earlier) changes.newStamps.set(stored, stamp);
    } else {
      changed.push(id);
      onChange();
    }
  }
  return changed;
}

function hasSameBytes({ size, hash }: FileRow, path: string, stats: Stats | undefined): boolean {
  // An embedded file may be too large to hold in memory.
  return (
    stats?.isFile() === true &&
    stats.size === size &&
    size <= DEFAULT_LIMITS.fileSize &&
    hashOf(path) === hash
  );
}

/** For `#pragma once`, two files with the same bytes are one just while their times agree. */
function mayHaveMetTwin(twins: () => ReadonlySet<string>, row: FileRow, stamp: string): boolean {
  return modifiedTimeOf(stamp) !== modifiedTimeOf(row.stamp ?? '') && twins().has(row.hash ?? '');
}

function hashOf(path: string): string | undefined {
  try {
    return hashBytes(readFileSync(path));
  } catch {
    return undefined;
  }
}

/** Asks again each question that the stamp of its folder does not vouch for. */
function changedLookups(
  store: Store,
  current: Lookups,
): { paths: string[]; nearMisses: boolean; searchFolders: string[] } {
  const table = new LookupTable(store.sql);
  const disk = new ObservedDisk();
  const plainDisk = new FileSystem();
  const changed = { paths: [] as string[], nearMisses: false, searchFolders: [] as string[] };
  for (const { path, stamp, real, volatile } of table.folders()) {
    // A folder that is as it was gives the same answers, except through a link in it.
    const links = (JSON.parse(volatile) as string[][]).filter(
      ([name, outcome]) => !name.startsWith('/') || outcome === TORN,
    );
    const isAsItWas = links.length === 0 && stampHolds(stamp, stampOf(statOrNothing(path)));
    // Where case does not count, a folder above it may have been renamed from `Src` to `src`.
    if (isAsItWas && (process.platform === 'linux' || plainDisk.realFolder(path) === real)) continue;
    const before = table.read(path)?.outcomes ?? new Map<string, string>();
    for (const name of before.keys()) {
      if (name === AS_SEARCH_FOLDER) disk.realFolder(path);
      else if (name.startsWith(IN_ANY_CASE)) disk.entryLike(path, name.slice(IN_ANY_CASE.length));
      else disk.find(`${path}/${name}`);
    }
    const now = disk.takeLookups().get(path);
    if (now === undefined) continue;
    current.set(path, now);
    for (const [name, outcome] of now.outcomes) {
      if (destination(outcome, now.real, name) === destination(before.get(name), real, name)) continue;
      if (name === AS_SEARCH_FOLDER) changed.searchFolders.push(path);
      else if (name.startsWith(IN_ANY_CASE)) changed.nearMisses = true;
      // Only a root, such as `C:\`, comes with its closing separator.
      else changed.paths.push(dirname(path) === path ? path + name : `${path}/${name}`);
    }
  }
  return changed;
}

/** An outcome in the form that a link's has, whichever way it came about. */
function destination(outcome: string | undefined, folder: string | null, name: string): string | undefined {
  if (outcome === PLAIN_FILE) return `>${realChild(folder ?? '', name)}`;
  return outcome === ABSENT ? '>' : outcome;
}

/** What could have been joined to some folder to give this path. */
function possibleSpellings(path: string): string[] {
  return [path, ...[...path.matchAll(/\//g)].map(({ index }) => path.slice(index + 1))];
}

function unitsWith(store: Store, kind: ListKind, wanted: number[]): number[] {
  if (wanted.length === 0) return [];
  const found = readUnitLists(store.sql, kind).among(wanted);
  const units = store.sql.prepare<[], number>('SELECT id FROM unit').pluck().all();
  return units.filter((unit) => found(unit).length > 0);
}

function unitsWithOption(store: Store, json: string): number[] {
  const query = `WITH wanted AS MATERIALIZED (SELECT id FROM piece WHERE instr(text, ?))
    SELECT DISTINCT u.id FROM unit u, json_each(u.options) WHERE EXISTS (SELECT 1 FROM wanted) AND value IN wanted`;
  return store.sql.prepare<[string], number>(query).pluck().all(json);
}

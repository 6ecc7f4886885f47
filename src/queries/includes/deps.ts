import type { Store } from '../../store/index.js';
import { absencesAmong, giveNotice, loadDoubt } from '../facts/doubt/index.js';
import { findFile, loadOwnership, loadPaths } from '../facts/files.js';
import { loadUnitGraphs, type UnitGraphs } from '../facts/includes.js';
import { type Direction, IncludeWalk } from '../facts/reach.js';
import { type QueryOptions, Scope, type Target, type Unit } from '../facts/scope.js';

/** How a file is reached by the shortest way in any unit. */
export interface Reached {
  target: string;
  file: string;
  /** 1 for a direct include. */
  depth: number;
  /** The file one step nearer to the one that was asked about. */
  via: string;
  /** Of the `#include` between the two; null for `-include` and its kin. */
  line: number | null;
  /** False where only incomplete units take the way. */
  certain: boolean;
}

export interface DependencyRow extends Reached {
  system: boolean;
}

export interface IncluderRow extends Reached {
  isUnit: boolean;
}

/** All that a unit or header includes, at any depth. */
export function deps(store: Store, file: string, options: QueryOptions = {}): DependencyRow[] {
  const scope = new Scope(store, options);
  const start = findFile(scope, file);
  const search = searchFrom(scope, start.id, 'forward');
  const rows = scope.targets.flatMap((target) =>
    reach(search, target).map(({ row, system }) =>
      Object.assign(row, { system: system && !scope.get(loadOwnership)(row.file) }),
    ),
  );
  const shortOn = scope.get(loadDoubt).ofAbsenceIn(start.path);
  giveNotice(scope, options, {
    shortOn,
    absences: absencesAmong(
      scope,
      rows,
      ({ file }) => file,
      () => shortOn,
    ),
  });
  return rows;
}

/** All that includes a header, at any depth. */
export function includers(store: Store, file: string, options: QueryOptions = {}): IncluderRow[] {
  const scope = new Scope(store, options);
  const start = findFile(scope, file);
  const search = searchFrom(scope, start.id, 'backward');
  const rows = scope.targets.flatMap((target) => {
    const units = new Set(scope.unitsOf(target).map((unit) => unit.file));
    return reach(search, target).map(({ row, id }) => Object.assign(row, { isUnit: units.has(id) }));
  });
  const doubt = scope.get(loadDoubt);
  giveNotice(scope, options, {
    shortOn: doubt.ofOtherReaders(start.path),
    absences: absencesAmong(
      scope,
      rows,
      ({ file }) => file,
      (path) => doubt.ofAbsenceIn(path),
    ),
  });
  return rows;
}

interface Search {
  scope: Scope;
  graphs: UnitGraphs;
  walk: IncludeWalk;
  start: number;
  direction: Direction;
}

function searchFrom(scope: Scope, start: number, direction: Direction): Search {
  const graphs = scope.get(loadUnitGraphs);
  return { scope, graphs, walk: new IncludeWalk(graphs, start, direction), start, direction };
}

interface ReachedFile {
  id: number;
  row: Reached;
  /** Every include that leads to it reads a system header. */
  system: boolean;
}

/** By path. A way that a complete unit takes wins over a shorter one in an incomplete unit. */
function reach(search: Search, target: Target): ReachedFile[] {
  const arrivals = new Map<number, ReachedFile>();
  for (const complete of [false, true]) {
    const units = search.scope.unitsOf(target).filter((unit) => unit.complete === complete);
    if (units.length > 0) for (const arrival of reachIn(search, units)) arrivals.set(arrival.id, arrival);
  }
  return [...arrivals.values()].sort((a, b) => (a.row.file < b.row.file ? -1 : 1));
}

/** @param units of one target, and either all complete or all incomplete */
function reachIn({ scope, graphs, walk, start, direction }: Search, units: Unit[]): ReachedFile[] {
  const [{ target, complete }] = units;
  const paths = scope.get(loadPaths);
  const { includer, included, line, isSystem } = graphs;
  const [near, far] = direction === 'forward' ? [includer, included] : [included, includer];
  const depths = walk.depthsIn(units);
  // Ties go by name and line, since ids differ from scan to scan.
  const isBetter = (a: number, b: number): boolean =>
    depths[a] !== depths[b]
      ? depths[a] < depths[b]
      : near[a] !== near[b]
        ? paths[near[a]] < paths[near[b]]
        : line[a] < line[b];
  const best = new Int32Array(graphs.fileCount);
  const isPlain = new Uint8Array(graphs.fileCount);
  for (const include of nonZero(depths)) {
    const file = far[include];
    if (file === start || file === 0) continue;
    if (isSystem[include] === 0) isPlain[file] = 1;
    if (best[file] === 0 || isBetter(include, best[file])) best[file] = include;
  }
  return nonZero(best).map((file) => ({
    id: file,
    row: {
      target: target.name,
      file: paths[file],
      depth: depths[best[file]],
      via: paths[near[best[file]]],
      line: line[best[file]] || null,
      certain: complete,
    },
    system: isPlain[file] === 0,
  }));
}

function nonZero(values: Int32Array): number[] {
  const indexes: number[] = [];
  for (let index = 0; index < values.length; index++) if (values[index] !== 0) indexes.push(index);
  return indexes;
}

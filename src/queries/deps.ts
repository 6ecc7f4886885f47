import { by, groupBy } from '../base/collections.js';
import type { Store } from '../store/index.js';
import { findFile, loadPaths } from './facts/files.js';
import { type Include, loadIncludes, loadUnitGraphs } from './facts/includes.js';
import { type QueryOptions, Scope, type Target } from './facts/scope.js';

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
}

export interface DependencyRow extends Reached {
  system: boolean;
}

export interface IncluderRow extends Reached {
  isUnit: boolean;
}

/** All that a unit or header includes, at any depth. */
export function deps(store: Store, file: string, options?: QueryOptions): DependencyRow[] {
  return reach(new Scope(store, options), file, 'forward', (row, edges) => ({
    ...row,
    system: edges.every(({ isSystem }) => isSystem),
  }));
}

/** All that includes a header, at any depth. */
export function includers(store: Store, file: string, options?: QueryOptions): IncluderRow[] {
  const scope = new Scope(store, options);
  const units = new Set(scope.units.map((unit) => `${unit.target.id} ${unit.file}`));
  return reach(scope, file, 'backward', (row, [edge], target) => ({
    ...row,
    isUnit: units.has(`${target.id} ${edge.file}`),
  }));
}

function reach<Row extends Reached>(
  scope: Scope,
  given: string,
  direction: 'forward' | 'backward',
  complete: (row: Reached, edges: Include[], target: Target) => Row,
): Row[] {
  const start = findFile(scope, given).id;
  const graphs = scope.get(loadUnitGraphs);
  const paths = scope.get(loadPaths);
  const [near, far] =
    direction === 'forward' ? [graphs.includer, graphs.included] : [graphs.included, graphs.includer];
  const depthsByTarget = scope.targets.map((target) =>
    graphs.depths(scope.unitsOf(target), start, direction),
  );
  const ids = [...near.keys()].filter(
    (id) => far[id] !== start && far[id] !== 0 && depthsByTarget.some((depths) => depths[id] > 0),
  );
  const includes = [...loadIncludes(scope, ids).values()].sort(
    by(
      ({ id }) => paths[near[id]],
      ({ line }) => line,
    ),
  );
  return scope.targets.flatMap((target, index) => {
    const depths = depthsByTarget[index];
    const arrivals = groupBy(
      includes.filter(({ id }) => depths[id] > 0),
      ({ id }) => far[id],
    );
    return [...arrivals]
      .map(([file, edges]) => {
        const { id, line } = edges.reduce((best, edge) => (depths[edge.id] < depths[best.id] ? edge : best));
        const row = { target: target.name, file: paths[file], depth: depths[id], via: paths[near[id]], line };
        return complete(row, edges, target);
      })
      .sort(by(({ file }) => file));
  });
}

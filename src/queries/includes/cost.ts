import { by } from '../../base/collections.js';
import { getOrAdd } from '../../base/maps.js';
import type { Store } from '../../store/index.js';
import { Digraph } from '../facts/digraph.js';
import { giveNotice, loadDoubt } from '../facts/doubt/index.js';
import { type FileFacts, loadFiles, loadPaths } from '../facts/files.js';
import { Closure, dominatedWeights, weightOfSet } from '../facts/graph-measures.js';
import { type Include, loadIncludes, loadUnitGraphs } from '../facts/includes.js';
import { overlaps, type QueryOptions, Scope, type Target } from '../facts/scope.js';

/** Sizes are in bytes, and a unit pays for a file once, however often it reads it. */
export interface CostRow {
  target: string;
  file: string;
  /** How many units include it. */
  units: number;
  size: number;
  /** The header and all that it reaches in any unit. */
  expandedSize: number;
  /** Summed over the units: the header and the files that the unit reaches only through it. */
  addedSize: number;
  system: boolean;
  /** False where an incomplete unit reads the file, or a skipped entry might. */
  certain: boolean;
}

/** The same for one `#include` line. `size` and `expandedSize` are those of the header that it finds. */
export interface EdgeCostRow extends CostRow {
  /** Null for `-include` and its kin. */
  line: number | null;
  spelling: string;
  included: string;
}

const COSTLIEST_FIRST = by<CostRow>(
  (row) => -row.addedSize,
  (row) => row.file,
);

/** What each header costs the build: target by target, the costliest first. */
export function cost(store: Store, options: QueryOptions = {}): CostRow[] {
  const scope = new Scope(store, options);
  giveNotice(scope, options, { shortOn: scope.get(loadDoubt).gaps });
  return costsIn(scope);
}

export function costsIn(scope: Scope): CostRow[] {
  return scope.targets.flatMap((target) => [...headerCosts(scope, target).values()].sort(COSTLIEST_FIRST));
}

/** A cost is a sum over the units that read a file, so all of them must be known and complete. */
function isSettled(scope: Scope, target: Target, path: string): boolean {
  return !overlaps(scope.get(loadDoubt).ofAbsenceIn(path), target.bit);
}

/** By file. */
function headerCosts(scope: Scope, target: Target): Map<number, CostRow> {
  const files = [...scope.get(loadFiles).values()].filter(({ targets }) => overlaps(targets, target.bit));
  const indexes: number[] = [];
  for (const [index, { id }] of files.entries()) indexes[id] = index;
  const sizes = files.map(({ size }) => size);
  const totals = new Map<FileFacts, { units: number; addedSize: number; reached: Int32Array }>();

  for (const unit of scope.unitsOf(target)) {
    const graph = scope.get(loadUnitGraphs).of(unit);
    const added = dominatedWeights(graph, (file) => sizes[indexes[file]]);
    const closure = new Closure(graph);
    const numbers = graph.keys.view().map((file) => indexes[file]);
    for (let node = 1; node < graph.order; node++) {
      const total = getOrAdd(totals, files[numbers[node]], () => ({
        units: 0,
        addedSize: 0,
        reached: new Int32Array((files.length + 31) >> 5),
      }));
      total.units++;
      total.addedSize += added[node];
      closure.addTo(total.reached, node, numbers);
    }
  }
  return new Map(
    [...totals].map(([{ id, path, size, isSystem, isOwn }, { units, addedSize, reached }]) => [
      id,
      {
        target: target.name,
        file: path,
        units,
        size,
        expandedSize: weightOfSet(reached, sizes),
        addedSize,
        system: isSystem && !isOwn,
        certain: isSettled(scope, target, path),
      },
    ]),
  );
}

/** What each `#include` line costs the build: target by target, the costliest first. */
export function edgeCost(store: Store, options: QueryOptions = {}): EdgeCostRow[] {
  const scope = new Scope(store, options);
  giveNotice(scope, options, { shortOn: scope.get(loadDoubt).gaps });
  return scope.targets.flatMap((target) => lineCosts(scope, target).sort(COSTLIEST_FIRST));
}

interface LineTotal {
  readonly include: Include;
  readonly included: number;
  /** The key of the line's node. */
  readonly key: number;
  units: number;
  addedSize: number;
}

/** Each line becomes a node between its file and its header, so that it too can dominate. */
function lineCosts(scope: Scope, target: Target): EdgeCostRow[] {
  const paths = scope.get(loadPaths);
  const files = scope.get(loadFiles);
  const lineKeys = new Map<string, number>();
  const totals = new Map<string, LineTotal>();
  const totalByInclude: (LineTotal | undefined)[] = [];
  for (const include of scope.get(loadIncludes).values()) {
    const { id, file, line, spelling, included, targets } = include;
    if (included === null || !overlaps(targets, target.bit)) continue;
    const key = getOrAdd(lineKeys, `${file} ${line ?? spelling}`, () => paths.length + lineKeys.size);
    totalByInclude[id] = getOrAdd(totals, `${key} ${included}`, () => ({
      include,
      included,
      key,
      units: 0,
      addedSize: 0,
    }));
  }

  const graph = new Digraph();
  for (const unit of scope.unitsOf(target)) {
    const made = new Set<LineTotal>();
    graph.clear();
    graph.node(unit.file);
    for (const id of scope.get(loadUnitGraphs).includesOf(unit)) {
      const total = totalByInclude[id];
      if (total === undefined) continue;
      made.add(total);
      graph.addEdge(total.include.file, total.key, id);
      graph.addEdge(total.key, total.included, id);
    }
    const added = dominatedWeights(graph, (key) => files.get(key)?.size ?? 0);
    for (const total of made) {
      total.units++;
      total.addedSize += added[graph.find(total.key)];
    }
  }

  const headers = headerCosts(scope, target);
  return [...totals.values()]
    .sort(by(({ include }) => include.line))
    .map(({ include: { file, line, spelling }, included, units, addedSize }) => {
      const size = files.get(included)?.size ?? 0;
      const expandedSize = headers.get(included)?.expandedSize ?? size;
      const system = files.get(file)?.isSystem === true && !files.get(file)?.isOwn;
      return {
        target: target.name,
        file: paths[file],
        line,
        spelling,
        included: paths[included],
        units,
        size,
        expandedSize,
        addedSize,
        system,
        certain: isSettled(scope, target, paths[file]) && isSettled(scope, target, paths[included]),
      };
    });
}

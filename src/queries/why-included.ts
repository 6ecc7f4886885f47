import type { Store } from '../store/index.js';
import { findFile, loadPaths } from './facts/files.js';
import { loadIncludes, loadUnitGraphs, quotedSpelling } from './facts/includes.js';
import { type QueryOptions, Scope, type Unit } from './facts/scope.js';

export interface IncludeStep {
  file: string;
  /** Null for `-include` and its kin. */
  line: number | null;
  /** With its quotes or angle brackets. */
  spelling: string;
}

export interface ChainRow {
  target: string;
  /** The files from a unit to the one that was asked about. */
  chain: string[];
  /** The `#include` in each of them but the last. */
  steps: IncludeStep[];
  /** How many units have some chain to it. */
  units: number;
}

export interface WhyIncludedOptions extends QueryOptions {
  /** Start at this unit, or at this header, and not at whichever unit is nearest. */
  from?: string;
}

/** The shortest include chain to a file, on each target that has one. */
export function whyIncluded(store: Store, file: string, options: WhyIncludedOptions = {}): ChainRow[] {
  const scope = new Scope(store, options);
  const goal = findFile(scope, file);
  const from = options.from === undefined ? undefined : findFile(scope, options.from).id;
  const paths = scope.get(loadPaths);
  return scope.targets.flatMap((target): ChainRow | [] => {
    const chains = scope.unitsOf(target).flatMap((unit) => chainsIn(scope, unit, from ?? unit.file, goal.id));
    if (chains.length === 0) return [];
    const ids = chains.reduce((best, chain) => (chain.length < best.length ? chain : best));
    const includes = loadIncludes(scope, ids);
    const steps = ids
      .flatMap((id) => includes.get(id) ?? [])
      .map((include) => ({
        file: paths[include.file],
        line: include.line,
        spelling: quotedSpelling(include),
      }));
    return {
      target: target.name,
      chain: [...steps.map((step) => step.file), goal.path],
      steps,
      units: chains.length,
    };
  });
}

/** The includes on a shortest chain in one unit, or nothing. */
function chainsIn(scope: Scope, unit: Unit, from: number, goal: number): number[][] {
  const graphs = scope.get(loadUnitGraphs);
  if (!graphs.reads(unit, goal) || !graphs.reads(unit, from)) return [];
  const graph = graphs.of(unit);
  const { end } = graph.backward;
  // By node, the first edge that it reads of those that begin a shortest way to the goal.
  const onward = new Int32Array(graph.order).fill(-1);
  const depths = new Int32Array(graph.order);
  graph.backward.walk(graph.find(goal), (edge, depth) => {
    const node = end.items[edge];
    if (onward[node] >= 0 && (depth > depths[node] || edge > onward[node])) return;
    onward[node] = edge;
    depths[node] = depth;
  });
  const chain: number[] = [];
  for (let node = graph.find(from); node !== graph.find(goal); node = graph.forward.end.items[onward[node]]) {
    if (onward[node] < 0) return [];
    chain.push(graph.labels.items[onward[node]]);
  }
  return [chain];
}

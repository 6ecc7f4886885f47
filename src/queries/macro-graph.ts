import type { DirectedGraph } from 'graphology';
import { by, groupBy } from '../base/collections.js';
import { InputError } from '../base/errors.js';
import { getOrAdd } from '../base/maps.js';
import type { Store } from '../store/index.js';
import { Digraph } from './facts/digraph.js';
import { loadFiles } from './facts/files.js';
import { directedGraph } from './facts/graphology.js';
import { findMacros, loadDefinitions, type MacroDefinition, type Origin } from './facts/macros.js';
import { NO_TARGETS, overlaps, Scope, type TargetSet, union } from './facts/scope.js';
import type { GraphOptions } from './include-graph.js';

/** A node's key is the macro's name. Its origin and place are those of its first definition. */
export type MacroNode = {
  label: string;
  kind: 'object' | 'function';
  origin: Origin;
  file: string | null;
  line: number | null;
  system: boolean;
  targets: string[];
};

export type MacroEdge = { targets: string[] };

/** Between the ids of two names. */
type Edge = { from: number; to: number; targets: TargetSet };

/** Macros, with an edge from each to those that its body names or pastes together. Guards are left out. */
export function macroGraph(store: Store, options: GraphOptions = {}): DirectedGraph<MacroNode, MacroEdge> {
  if (options.depth !== undefined && options.focus === undefined)
    throw new InputError('a depth in the macro graph counts from a macro; name one with --focus');
  const scope = new Scope(store, options);
  const files = scope.get(loadFiles);
  const isOwn = ({ origin, fileId }: MacroDefinition): boolean =>
    fileId === null ? origin === 'command-line' : files.get(fileId)?.isOwn === true;
  const definitions = [...scope.get(loadDefinitions).values()].sort(
    by(
      ({ name }) => name,
      (definition) => Number(!isOwn(definition)),
      ({ file }) => file,
      ({ line }) => line,
    ),
  );
  const macros = groupBy(definitions, ({ nameId }) => nameId);
  const focus = options.focus === undefined ? [] : findMacros(scope, options.focus).map(({ id }) => id);
  const focused = new Set(focus);
  for (const [name, same] of macros) {
    if (!focused.has(name) && !same.some((one) => !one.isGuard && (options.system || isOwn(one))))
      macros.delete(name);
  }

  let edges = edgesBetween(scope, macros);
  if (focus.length > 0) edges = edgesNear(scope, edges, focus, options.depth ?? Number.POSITIVE_INFINITY);
  const near = new Set([...focus, ...edges.flatMap(({ from, to }) => [from, to])]);
  const graph = directedGraph<MacroNode, MacroEdge>();
  for (const [id, same] of macros) {
    if (focus.length > 0 && !near.has(id)) continue;
    const [{ name, params, origin, file, line }] = same;
    const targets = scope.namesIn(union(same.map((one) => one.targets)));
    graph.addNode(name, {
      label: name,
      kind: params === null ? 'object' : 'function',
      origin,
      file,
      line,
      system: !isOwn(same[0]),
      targets,
    });
  }
  const nameOf = (id: number): string => macros.get(id)?.[0].name ?? '';
  for (const { from, to, targets } of edges.sort(
    by(
      ({ from }) => nameOf(from),
      ({ to }) => nameOf(to),
    ),
  ))
    graph.addEdgeWithKey(`e${graph.size}`, nameOf(from), nameOf(to), { targets: scope.namesIn(targets) });
  return graph;
}

/** The rows of the view `macro_edges`. */
function edgesBetween(scope: Scope, macros: Map<number, MacroDefinition[]>): Edge[] {
  const definedOn = new Map(
    [...macros].map(([name, same]) => [name, union(same.map(({ targets }) => targets))]),
  );
  const edges = new Map<string, Edge>();
  const add = (from: number, to: number, on: TargetSet): void => {
    const targets = on & (definedOn.get(to) ?? NO_TARGETS);
    if (targets !== NO_TARGETS && macros.has(from))
      getOrAdd(edges, `${from} ${to}`, () => ({ from, to, targets })).targets |= targets;
  };
  for (const [from, same] of macros)
    for (const { mentions, targets } of same) for (const to of mentions) add(from, to, targets);
  for (const [from, to, targets] of scope.tuples<[number, number, string]>(
    `SELECT d.name_id, p.name_id, group_concat(DISTINCT ts.target_id) FROM paste p
     CROSS JOIN target_segment ts ON ts.segment_id = p.segment_id CROSS JOIN definition d ON d.id = p.definition_id
     GROUP BY 1, 2`,
  ))
    add(from, to, scope.parseSet(targets));
  return [...edges.values()];
}

/** Each with the targets on which it is within `depth` steps of the focus, in either direction. */
function edgesNear(scope: Scope, edges: Edge[], focus: number[], depth: number): Edge[] {
  const near = edges.map((edge) => ({ ...edge, targets: NO_TARGETS }));
  const graph = new Digraph();
  for (const { bit } of scope.targets) {
    for (const direction of ['forward', 'backward'] as const) {
      graph.clear();
      // No name has the id 0, so that node can lead to all of the focus at once.
      for (const name of focus) graph.addEdge(0, name, -1);
      edges.forEach(({ from, to, targets }, index) => {
        if (!overlaps(targets, bit)) return;
        if (direction === 'forward') graph.addEdge(from, to, index);
        else graph.addEdge(to, from, index);
      });
      graph.forward.walk(0, (edge, steps) => {
        if (steps > 1 && steps - 1 <= depth) near[graph.labels.items[edge]].targets |= bit;
      });
    }
  }
  return near.filter(({ targets }) => targets !== NO_TARGETS);
}

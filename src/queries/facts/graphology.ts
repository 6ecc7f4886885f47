// graphology takes longer to load than most questions take to answer, so it is loaded on first use.

import { createRequire } from 'node:module';
import type { DirectedGraph } from 'graphology';

const load = createRequire(import.meta.url);

type Attributes = Record<string, unknown>;

export function directedGraph<Node extends Attributes, Edge extends Attributes>(): DirectedGraph<Node, Edge> {
  const graphology: typeof import('graphology') = load('graphology');
  return new graphology.DirectedGraph<Node, Edge>();
}

/** The nodes of a shortest path, both ends included, or null if there is none. */
export function shortestPath(graph: DirectedGraph, from: string, to: string): string[] | null {
  const paths: typeof import('graphology-shortest-path/unweighted.js') = load(
    'graphology-shortest-path/unweighted.js',
  );
  return paths.bidirectional(graph, from, to);
}

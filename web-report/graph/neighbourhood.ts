// The part of a graph around one node: a column for each step away from it, in each direction.

import { group } from 'd3';
import { type Bundle, bundle, foldLimit, type Link } from './model.js';

/** In a narrow window the panel stands under the graph, and leaves it less height. */
function columnLimit(): number {
  return innerWidth > 1000 ? 9 : 5;
}

export interface Walk<L extends Link> {
  links: readonly L[];
  centre: number;
  depths: { in: number; out: number };
  /** The ids of the "N more" nodes that were opened. */
  opened: readonly string[];
  /** A full column keeps the most important. */
  importance: (index: number) => number;
  /** The id of a node that stands for this one and its like, and that the walk does not go beyond. */
  groupOf?: (index: number) => string | undefined;
}

export interface Neighbourhood<L extends Link> {
  /** By node id. A node for one file or macro has its index as its id. */
  members: Map<string, number[]>;
  bundles: Bundle<L>[];
}

export function isFold(id: string): boolean {
  return /^(in|out)\d+$/.test(id);
}

export function neighbourhood<L extends Link>(walk: Walk<L>): Neighbourhood<L> {
  const { links, centre, depths, opened, importance, groupOf } = walk;
  const centreId = String(centre);
  const nodeOf = new Map([[centre, centreId]]);
  /** By node id, the link by which the walk first came to it. */
  const arrivals = new Map<string, L>();
  const place = (index: number, id: string, link: L): void => {
    nodeOf.set(index, id);
    if (!arrivals.has(id)) arrivals.set(id, link);
  };

  const step = (side: 'in' | 'out', depth: number, frontier: Set<number>): Set<number> => {
    const [near, far] = side === 'out' ? (['from', 'to'] as const) : (['to', 'from'] as const);
    const found = new Map<number, L>();
    for (const link of links) {
      if (!frontier.has(link[near]) || nodeOf.has(link[far]) || found.has(link[far])) continue;
      const groupId = groupOf?.(link[far]);
      if (groupId === undefined) found.set(link[far], link);
      else place(link[far], groupId, link);
    }
    const ranked = [...found]
      .map(([index, link]) => ({ index, link, rank: importance(index) }))
      .sort((a, b) => b.rank - a.rank);
    const foldId = `${side}${depth}`;
    const limit = foldLimit(columnLimit(), opened, foldId);
    // "1 more" would take the room of the node that it hides.
    const shown = ranked.length > limit + 1 ? limit : ranked.length;
    for (const [at, { index, link }] of ranked.entries())
      place(index, at < shown ? String(index) : foldId, link);
    return new Set(ranked.slice(0, shown).map(({ index }) => index));
  };

  const frontiers = { out: new Set([centre]), in: new Set([centre]) };
  for (let depth = 1; frontiers.out.size + frontiers.in.size > 0; depth++) {
    for (const side of ['out', 'in'] as const)
      frontiers[side] = depth <= depths[side] ? step(side, depth, frontiers[side]) : new Set();
  }

  const bundles = bundle(links, (index) => nodeOf.get(index));
  const tree = new Set(arrivals.values());
  for (const each of bundles) {
    const touchesCentre = each.from === centreId || each.to === centreId;
    each.essential = touchesCentre || each.links.some((link) => tree.has(link));
  }
  return { members: group(nodeOf.keys(), (index) => nodeOf.get(index) as string), bundles };
}

import type { Digraph } from './digraph.js';

/**
 * By node: its weight plus that of every node that node 0 can reach only through it. The dominators
 * come from the iterative method of Cooper, Harvey and Kennedy, which suits shallow graphs.
 */
export function dominatedWeights(graph: Digraph, weightOf: (key: number) => number): Float64Array {
  const order = graph.forward.postorder(0);
  const rank = new Int32Array(graph.order);
  for (let index = 0; index < order.length; index++) rank[order[index]] = index;
  const dominator = new Int32Array(graph.order).fill(-1);
  dominator[0] = 0;
  const commonDominator = (first: number, second: number): number => {
    let [a, b] = [first, second];
    while (a !== b) {
      if (rank[a] < rank[b]) a = dominator[a];
      else b = dominator[b];
    }
    return a;
  };

  const { first, next, end } = graph.backward;
  for (let changed = true; changed; ) {
    changed = false;
    for (let index = order.length - 2; index >= 0; index--) {
      const node = order[index];
      let common = -1;
      for (let edge = first.items[node]; edge >= 0; edge = next.items[edge]) {
        const from = end.items[edge];
        if (dominator[from] >= 0) common = common < 0 ? from : commonDominator(from, common);
      }
      changed ||= dominator[node] !== common;
      dominator[node] = common;
    }
  }

  const weights = new Float64Array(graph.order);
  for (const node of order) {
    weights[node] += weightOf(graph.keys.items[node]);
    if (node !== 0) weights[dominator[node]] += weights[node];
  }
  return weights;
}

/** Which nodes each node reaches, itself included, as a matrix of bits. */
export class Closure {
  private readonly width: number;
  private readonly bits: Int32Array;

  constructor(graph: Digraph) {
    const width = (graph.order + 31) >> 5;
    const bits = new Int32Array(graph.order * width);
    const order = graph.forward.postorder(0);
    const { first, next, end } = graph.forward;
    for (const node of order) bits[node * width + (node >> 5)] = 1 << (node & 31);
    // In postorder one pass does it, unless there is a cycle.
    for (let grown = -1; grown !== 0; ) {
      grown = 0;
      for (const node of order) {
        for (let edge = first.items[node]; edge >= 0; edge = next.items[edge]) {
          for (let word = 0, to = node * width, from = end.items[edge] * width; word < width; word++) {
            grown |= bits[from + word] & ~bits[to + word];
            bits[to + word] |= bits[from + word];
          }
        }
      }
    }
    this.width = width;
    this.bits = bits;
  }

  /** Sets, in a set of bits, the one that `numbers` gives for each node that `node` reaches. */
  addTo(set: Int32Array, node: number, numbers: Int32Array): void {
    const { bits, width } = this;
    for (let word = 0; word < width; word++) {
      for (let rest = bits[node * width + word]; rest !== 0; rest &= rest - 1) {
        const number = numbers[word * 32 + 31 - Math.clz32(rest & -rest)];
        set[number >> 5] |= 1 << (number & 31);
      }
    }
  }
}

/** The sum of the weights whose bits are set. */
export function weightOfSet(set: Int32Array, weights: readonly number[]): number {
  let sum = 0;
  for (let word = 0; word < set.length; word++) {
    for (let rest = set[word]; rest !== 0; rest &= rest - 1)
      sum += weights[word * 32 + 31 - Math.clz32(rest & -rest)];
  }
  return sum;
}

/** By node, a number that it shares with exactly the nodes that it reaches and that reach it (Kosaraju). */
export function strongComponents(graph: Digraph): Int32Array {
  const seen = new Uint8Array(graph.order);
  const order = Array.from({ length: graph.order }, (_, node) => graph.forward.postorder(node, seen)).flat();
  const components = new Int32Array(graph.order);
  seen.fill(0);
  for (const leader of order.reverse())
    for (const node of graph.backward.postorder(leader, seen)) components[node] = leader;
  return components;
}

import { IntList } from '../../base/int-list.js';

/**
 * A directed graph in flat arrays, to be filled and cleared again for each unit: a build has millions
 * of edges over its units, far too many for a graph of objects. Nodes and edges count from 0.
 */
export class Digraph {
  /** By node, the caller's number for it. */
  readonly keys = new IntList();
  /** By edge. */
  readonly labels = new IntList();
  private readonly nodeByKey = new IntList();
  readonly forward = new Adjacency();
  readonly backward = new Adjacency();

  get order(): number {
    return this.keys.length;
  }

  clear(): void {
    for (let node = 0; node < this.keys.length; node++) this.nodeByKey.items[this.keys.items[node]] = 0;
    this.keys.clear();
    this.labels.clear();
    this.forward.clear();
    this.backward.clear();
  }

  /** -1 if there is none. */
  find(key: number): number {
    return this.nodeByKey.get(key) - 1;
  }

  node(key: number): number {
    const known = this.find(key);
    if (known >= 0) return known;
    this.keys.push(key);
    this.nodeByKey.set(key, this.keys.length);
    this.forward.first.push(-1);
    this.backward.first.push(-1);
    return this.keys.length - 1;
  }

  addEdge(fromKey: number, toKey: number, label: number): void {
    const from = this.node(fromKey);
    const to = this.node(toKey);
    this.labels.push(label);
    this.forward.add(from, to);
    this.backward.add(to, from);
  }
}

/** The edges of each node as a linked list, the latest first. -1 ends a list. */
export class Adjacency {
  /** By node. */
  readonly first = new IntList();
  /** Both by edge. */
  readonly next = new IntList();
  readonly end = new IntList();

  clear(): void {
    this.first.clear();
    this.next.clear();
    this.end.clear();
  }

  add(from: number, to: number): void {
    this.next.push(this.first.items[from]);
    this.first.items[from] = this.end.length;
    this.end.push(to);
  }

  /** Breadth first: visits each edge that `start` reaches, with the length of the shortest path that ends in it. */
  walk(start: number, visit: (edge: number, depth: number) => void): void {
    const first = this.first.items;
    const next = this.next.items;
    const end = this.end.items;
    const depths = new Int32Array(this.first.length);
    const queue = [start];
    depths[start] = 1;
    for (let head = 0; head < queue.length; head++) {
      const depth = depths[queue[head]];
      for (let edge = first[queue[head]]; edge >= 0; edge = next[edge]) {
        visit(edge, depth);
        if (depths[end[edge]] !== 0) continue;
        depths[end[edge]] = depth + 1;
        queue.push(end[edge]);
      }
    }
  }

  /** Depth first, without recursion: the nodes that `start` reaches and `seen` does not mark, each after its successors. */
  postorder(start: number, seen = new Uint8Array(this.first.length)): number[] {
    const order: number[] = [];
    if (seen[start] === 1) return order;
    seen[start] = 1;
    const nodes = [start];
    const edges = [this.first.items[start]];
    while (nodes.length > 0) {
      const top = nodes.length - 1;
      const edge = edges[top];
      if (edge < 0) {
        order.push(nodes[top]);
        nodes.pop();
        edges.pop();
        continue;
      }
      edges[top] = this.next.items[edge];
      const successor = this.end.items[edge];
      if (seen[successor] === 1) continue;
      seen[successor] = 1;
      nodes.push(successor);
      edges.push(this.first.items[successor]);
    }
    return order;
  }
}

// The union of all units' edges holds paths that no unit takes, so every walk is made unit by unit.

import { IntList } from '../../base/int-list.js';
import { decodeIds, type IncludeKind } from '../../store/index.js';
import { Digraph } from './digraph.js';
import { ID_LIST, NO_TARGETS, type Scope, type TargetSet, type Unit } from './scope.js';

/** One outcome of one include directive. */
export interface Include {
  readonly id: number;
  readonly file: number;
  /** Null for `-include` and its kin. */
  readonly line: number | null;
  readonly kind: IncludeKind;
  readonly spelling: string;
  readonly angled: boolean;
  readonly included: number | null;
  readonly isSystem: boolean;
  readonly targets: TargetSet;
}

/** Those that the chosen targets make, by id: all of them, or only some. */
export function loadIncludes(scope: Scope, ids?: readonly number[]): Map<number, Include> {
  const includes = new Map<number, Include>();
  for (const [id, file, line, kind, spelling, angled, included, isSystem, targetIds] of scope.tuples<
    [number, number, number | null, IncludeKind, string, number, number | null, number, string | null]
  >(
    `SELECT id, file_id, line, kind, spelling, angled, included_id, is_system,
            (SELECT group_concat(target_id) FROM target_include WHERE include_id = i.id)
     FROM include i ${ids === undefined ? '' : `WHERE id IN ${ID_LIST}`}`,
    ...(ids === undefined ? [] : [JSON.stringify(ids)]),
  )) {
    const targets = scope.parseSet(targetIds);
    if (targets === NO_TARGETS) continue;
    includes.set(id, {
      id,
      file,
      line,
      kind,
      spelling,
      angled: angled === 1,
      included,
      isSystem: isSystem === 1,
      targets,
    });
  }
  return includes;
}

export function quotedSpelling({ spelling, angled }: Pick<Include, 'spelling' | 'angled'>): string {
  return angled ? `<${spelling}>` : `"${spelling}"`;
}

/** The include graph of one unit at a time. A node's key is a file, and an edge's label an include. */
export class UnitGraphs {
  /** Both by include; `included` is 0 where the header was not found. */
  readonly includer: Int32Array;
  readonly included: Int32Array;
  private readonly graph = new Digraph();
  private readonly ids = new IntList();

  constructor(scope: Scope) {
    // One row of JSON crosses from SQLite far faster than a row for each include.
    const [ids, includers, included] = scope
      .tuples<string[]>(
        'SELECT json_group_array(id), json_group_array(file_id), json_group_array(coalesce(included_id, 0)) FROM include',
      )[0]
      .map((json): number[] => JSON.parse(json));
    const size = ids.reduce((most, id) => Math.max(most, id), 0) + 1;
    this.includer = new Int32Array(size);
    this.included = new Int32Array(size);
    for (let i = 0; i < ids.length; i++) {
      this.includer[ids[i]] = includers[i];
      this.included[ids[i]] = included[i];
    }
  }

  /** In the order of reading; valid until the next call. */
  includesOf(unit: Unit): Int32Array {
    return decodeIds(unit.includes, this.ids).view();
  }

  reads(unit: Unit, file: number): boolean {
    if (unit.file === file) return true;
    const ids = this.includesOf(unit);
    for (let i = 0; i < ids.length; i++) if (this.included[ids[i]] === file) return true;
    return false;
  }

  /**
   * Node 0 is the unit's own file. Valid until the next call.
   * @param withMissing let the headers that were not found be one node, with the key 0
   */
  of(unit: Unit, withMissing = false): Digraph {
    const { graph, includer, included } = this;
    graph.clear();
    graph.node(unit.file);
    const ids = this.includesOf(unit);
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      if (withMissing || included[id] !== 0) graph.addEdge(includer[id], included[id], id);
    }
    return graph;
  }

  /**
   * By include, the length of the shortest path from or to a file that ends in it, in any of the units;
   * 0 if there is none.
   * @param file null for each unit's own
   */
  depths(units: readonly Unit[], file: number | null, direction: 'forward' | 'backward'): Int32Array {
    const depths = new Int32Array(this.included.length);
    for (const unit of units) {
      if (!this.reads(unit, file ?? unit.file)) continue;
      const graph = this.of(unit, true);
      const labels = graph.labels.items;
      graph[direction].walk(graph.find(file ?? unit.file), (edge, depth) => {
        const id = labels[edge];
        if (depths[id] === 0 || depth < depths[id]) depths[id] = depth;
      });
    }
    return depths;
  }
}

export function loadUnitGraphs(scope: Scope): UnitGraphs {
  return new UnitGraphs(scope);
}

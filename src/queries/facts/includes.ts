// The union of all units' edges holds paths that no unit takes, so every walk is made unit by unit.

import { type IncludeKind, readIncludeEdges, type UnitLists } from '../../store/index.js';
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
  // As `IncludeEdges` has them.
  readonly includer: Int32Array;
  readonly included: Int32Array;
  readonly line: Int32Array;
  readonly isSystem: Int32Array;
  /** One more than the largest id of a file. */
  readonly fileCount: number;
  private readonly graph = new Digraph();

  constructor(private readonly scope: Scope) {
    const edges = readIncludeEdges(scope.store.sql);
    this.includer = edges.includer;
    this.included = edges.included;
    this.line = edges.line;
    this.isSystem = edges.isSystem;
    [this.fileCount] = scope.column<number>('SELECT coalesce(max(id), 0) + 1 FROM file');
  }

  get lists(): UnitLists {
    return this.scope.listsOf('include');
  }

  /** In the order of reading; valid until the next call. */
  includesOf(unit: Unit): Int32Array {
    return this.scope.includesOf(unit);
  }

  reads(unit: Unit, file: number): boolean {
    if (unit.file === file) return true;
    const ids = this.includesOf(unit);
    for (let i = 0; i < ids.length; i++) if (this.included[ids[i]] === file) return true;
    return false;
  }

  /** Node 0 is the unit's own file. Valid until the next call. */
  of(unit: Unit): Digraph {
    const { graph, includer, included } = this;
    graph.clear();
    graph.node(unit.file);
    const ids = this.includesOf(unit);
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      if (included[id] !== 0) graph.addEdge(includer[id], included[id], id);
    }
    return graph;
  }
}

export function loadUnitGraphs(scope: Scope): UnitGraphs {
  return new UnitGraphs(scope);
}

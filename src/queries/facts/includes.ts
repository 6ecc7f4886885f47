// The union of all units' edges holds paths that no unit takes, so every walk is made unit by unit.

import type { IncludeKind, UnitLists } from '../../store/index.js';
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
  /** All by include. `included` is 0 where the header was not found, and `line` for `-include` and its kin. */
  readonly includer: Int32Array;
  readonly included: Int32Array;
  readonly line: Int32Array;
  readonly isSystem: Int32Array;
  /** One more than the largest id of a file. */
  readonly fileCount: number;
  private readonly graph = new Digraph();

  /** @param only the ids of the includes to load, where only a few units will be looked at */
  constructor(
    private readonly scope: Scope,
    only?: readonly number[],
  ) {
    const [includeCount, fileCount] = ['include', 'file'].map(
      (table) => scope.column<number>(`SELECT coalesce(max(id), 0) + 1 FROM ${table}`)[0],
    );
    this.fileCount = fileCount;
    // A column as JSON crosses from SQLite far faster than a row for each include, and two in one faster still.
    const [ids, ends, places] = scope
      .tuples<string[]>(
        `SELECT json_group_array(id), json_group_array(file_id * ${fileCount} + coalesce(included_id, 0)),
                json_group_array(coalesce(line, 0) * 2 + is_system)
         FROM include ${only === undefined ? '' : `WHERE id IN ${ID_LIST}`}`,
        ...(only === undefined ? [] : [JSON.stringify(only)]),
      )[0]
      .map((json): number[] => JSON.parse(json));
    [this.includer, this.included] = unpackedById(ids, ends, fileCount, includeCount);
    [this.line, this.isSystem] = unpackedById(ids, places, 2, includeCount);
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

/** The two columns that were packed as `first * base + second`. */
function unpackedById(
  ids: readonly number[],
  packed: readonly number[],
  base: number,
  count: number,
): Int32Array[] {
  const [first, second] = [new Int32Array(count), new Int32Array(count)];
  for (let i = 0; i < ids.length; i++) {
    first[ids[i]] = Math.floor(packed[i] / base);
    second[ids[i]] = packed[i] % base;
  }
  return [first, second];
}

export function loadUnitGraphs(scope: Scope): UnitGraphs {
  return new UnitGraphs(scope);
}

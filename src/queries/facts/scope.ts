// What every question starts from: a scan, the targets that were asked for, and the rows that they reach.
// A table may hold rows that no unit reaches any more, so a row counts only through its set of targets.

import type { Statement } from 'better-sqlite3';
import { InputError, NoMatchError } from '../../base/errors.js';
import { getOrAdd } from '../../base/maps.js';
import { didYouMean } from '../../base/nearest.js';
import { readUnitLists, type Store, type UnitLists } from '../../store/index.js';
import { findBuiltinTarget } from '../../toolchain/index.js';
import type { DoubtListeners } from './doubt/listeners.js';

export interface QueryOptions extends DoubtListeners {
  /** Default: all that were scanned. */
  targets?: readonly string[];
  /** Globs: only the units whose object file matches one, as a path from its entry's folder. */
  objects?: readonly string[];
  /** Where a relative file argument starts. Default: the working directory. */
  cwd?: string;
}

/** One bit for each target. A scan may have more targets than a number has bits. */
export type TargetSet = bigint;
export const NO_TARGETS: TargetSet = 0n;

export interface Target {
  readonly id: number;
  readonly name: string;
  readonly bit: TargetSet;
}

export interface Unit {
  readonly id: number;
  readonly target: Target;
  readonly file: number;
  readonly language: string;
  readonly complete: boolean;
}

export class Scope {
  /** With only the chosen objects' units. */
  readonly store: Store;
  /** In the order of the scan. */
  readonly targets: readonly Target[];
  readonly all: TargetSet;
  readonly cwd: string;
  private readonly scanned: readonly Target[];
  private readonly bits: TargetSet[] = [];
  private readonly statements = new Map<string, Statement>();
  private readonly parsedSets = new Map<string | null, TargetSet>();
  private readonly loaded = new Map<unknown, unknown>();

  constructor(store: Store, { targets = [], objects, cwd = process.cwd() }: QueryOptions = {}) {
    this.store = store.withObjects(objects);
    this.cwd = cwd;
    this.scanned = this.tuples<[number, string]>('SELECT id, name FROM target ORDER BY id').map(
      ([id, name], index) => ({ id, name, bit: 1n << BigInt(index) }),
    );
    const chosen = targets.map((name) => this.target(name));
    this.targets = this.scanned.filter((target) => chosen.length === 0 || chosen.includes(target));
    this.all = union(this.targets.map(({ bit }) => bit));
    for (const { id, bit } of this.targets) this.bits[id] = bit;
  }

  /** The same for every scanned target. */
  get everywhere(): Scope {
    return this.targets.length === this.scanned.length ? this : this.get(loadEverywhere);
  }

  /** By its name, or by another name of the same built-in target. */
  target(name: string): Target {
    const builtin = findBuiltinTarget(name);
    const found =
      this.scanned.find((target) => target.name === name) ??
      this.scanned.find((target) => builtin !== undefined && findBuiltinTarget(target.name) === builtin);
    if (found !== undefined) return found;
    if (this.store.whole !== undefined)
      throw new NoMatchError(
        `no unit of ${new Scope(this.store.whole).target(name).name} has such an object file`,
      );
    const names = this.scanned.map((target) => target.name);
    throw new InputError(
      `${this.store.path} has no target ${name}${didYouMean(name, names) || `; it has ${names.join(', ')}`}`,
    );
  }

  targetsIn(set: TargetSet): Target[] {
    return this.targets.filter(({ bit }) => overlaps(set, bit));
  }

  namesIn(set: TargetSet): string[] {
    return this.targetsIn(set).map(({ name }) => name);
  }

  /** From a `group_concat` of target ids. */
  parseSet(ids: string | null): TargetSet {
    return getOrAdd(this.parsedSets, ids, () =>
      union((ids?.split(',') ?? []).map((id) => this.bits[Number(id)] ?? NO_TARGETS)),
    );
  }

  /** From a query for pairs of id and target id. An id that no chosen target reaches is a hole. */
  setsById(query: string, ...values: unknown[]): (TargetSet | undefined)[] {
    const sets: (TargetSet | undefined)[] = [];
    for (const [id, target] of this.tuples<[number, number]>(query, ...values)) {
      const bit = this.bits[target];
      if (bit !== undefined) sets[id] = (sets[id] ?? NO_TARGETS) | bit;
    }
    return sets;
  }

  rows<Row>(query: string, ...values: unknown[]): Row[] {
    return this.statement(query).all(...values) as Row[];
  }

  tuples<Row extends unknown[]>(query: string, ...values: unknown[]): Row[] {
    return this.statement(query, 'raw').all(...values) as Row[];
  }

  column<Value>(query: string, ...values: unknown[]): Value[] {
    return this.statement(query, 'pluck').all(...values) as Value[];
  }

  /** Runs a loader once for this scope. */
  get<Value>(load: (scope: Scope) => Value): Value {
    if (!this.loaded.has(load)) this.loaded.set(load, load(this));
    return this.loaded.get(load) as Value;
  }

  /** Target by target. */
  get units(): readonly Unit[] {
    return this.get(loadUnits);
  }

  /** Gives those of a unit's segments that are among the wanted ones, in the order of reading. */
  segmentsAmong(wanted: Iterable<number>): (unit: Unit) => readonly number[] {
    const found = this.get(loadSegmentLists).among(wanted);
    return (unit) => found(unit.id);
  }

  includesAmong(wanted: Iterable<number>): (unit: Unit) => readonly number[] {
    const found = this.get(loadIncludeLists).among(wanted);
    return (unit) => found(unit.id);
  }

  /** In the order of reading; valid until the next call. */
  segmentsOf(unit: Unit): Int32Array {
    return this.get(loadSegmentLists).of(unit.id);
  }

  includesOf(unit: Unit): Int32Array {
    return this.get(loadIncludeLists).of(unit.id);
  }

  listsOf(kind: 'segment' | 'include'): UnitLists {
    return this.get(kind === 'segment' ? loadSegmentLists : loadIncludeLists);
  }

  unitsOf(target: Target): Unit[] {
    return this.units.filter((unit) => unit.target === target);
  }

  private statement(query: string, mode?: 'raw' | 'pluck'): Statement {
    return getOrAdd(this.statements, `${mode} ${query}`, () => {
      const statement = this.store.sql.prepare(query);
      return mode === undefined ? statement : statement[mode]();
    });
  }
}

function loadEverywhere({ store, cwd }: Scope): Scope {
  return new Scope(store, { cwd });
}

function loadSegmentLists({ store }: Scope): UnitLists {
  return readUnitLists(store.sql, 'segment');
}

function loadIncludeLists({ store }: Scope): UnitLists {
  return readUnitLists(store.sql, 'include');
}

function loadUnits(scope: Scope): Unit[] {
  const [json] = scope.column<string>(
    'SELECT json_group_array(json_array(id, target_id, file_id, language, complete)) FROM unit',
  );
  const byTarget = new Map(scope.targets.map((target) => [target.id, { target, units: [] as Unit[] }]));
  // By index, since to take each row apart with a pattern is slow in code that V8 has yet to compile.
  for (const row of JSON.parse(json) as [number, number, number, string, number][]) {
    const own = byTarget.get(row[1]);
    own?.units.push({
      id: row[0],
      target: own.target,
      file: row[2],
      language: row[3],
      complete: row[4] === 1,
    });
  }
  return [...byTarget.values()].flatMap(({ units }) => units.sort((a, b) => a.id - b.id));
}

export function union(sets: Iterable<TargetSet>): TargetSet {
  let all = NO_TARGETS;
  for (const set of sets) all |= set;
  return all;
}

export function overlaps(a: TargetSet | undefined, b: TargetSet): boolean {
  return a !== undefined && (a & b) !== NO_TARGETS;
}

/** For `IN ${ID_LIST}`, with the JSON of an array as its value. */
export const ID_LIST = '(SELECT value FROM json_each(?))';

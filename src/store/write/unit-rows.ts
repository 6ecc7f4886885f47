// The rows of settings, targets and units, which a new database and an updated one write alike.

import { hash } from 'node:crypto';
import { getOrAdd } from '../../base/maps.js';
import type { PlannedTarget, PlannedUnit, TargetDetails } from '../../compile-db/index.js';
import type { CompilerProfile } from '../../toolchain/index.js';
import type { UnitOutcome } from '../model/facts.js';
import type { Sqlite } from '../sqlite.js';
import type { Inserters } from './inserter.js';

export interface StoredUnit extends Omit<PlannedUnit, 'reference' | 'object'> {
  /** Null if it was scanned into a format that did not keep it. */
  object: string | null;
}

export interface StoredTarget extends Omit<PlannedTarget, 'details'> {
  /** With stored paths. Null if it was scanned into a format that did not keep them. */
  details: TargetDetails | null;
}

/** Commands mostly differ at these options, and are alike between them. */
const COMMAND_BREAKS = / (?=-[IDoc]|-M[FT]|-nostdinc)/;

const profileKeys = new WeakMap<CompilerProfile, string>();

/** Like units share most of their options' objects. */
const objectPieces = new WeakMap<object, string>();

function optionPieces({ options }: StoredUnit): string[] {
  const pieces: string[] = [];
  for (const [key, value] of Object.entries(options)) {
    if (key === 'predefinitions' || value === undefined) continue;
    const isShared = typeof value === 'object' && key !== 'macros';
    const piece = (isShared && objectPieces.get(value)) || `"${key}":${JSON.stringify(value)}`;
    if (isShared) objectPieces.set(value, piece);
    pieces.push(piece);
  }
  pieces[0] = `{${pieces[0]}`;
  pieces[pieces.length - 1] += '}';
  return pieces;
}

/** Equal for two units that give the same facts from the same files. */
export function unitKey(unit: StoredUnit, pieces = optionPieces(unit)): string {
  const { profile } = unit;
  const profileKey = getOrAdd(profileKeys, profile, () =>
    hash('sha1', JSON.stringify([profile.id, profile.predefinitions])),
  );
  const parts = [unit.target, unit.file, unit.command, unit.object, profileKey, ...pieces];
  return hash('sha1', parts.join('\0'), 'base64');
}

export class UnitRows {
  readonly targetIds = new Map<string, number>();
  private readonly pieces: TextIds;
  private readonly profiles: TextIds;
  private readonly profileIds = new Map<CompilerProfile, number>();

  constructor(
    private readonly sql: Sqlite,
    private readonly inserters: Inserters,
  ) {
    this.pieces = new TextIds(sql, inserters, 'piece');
    this.profiles = new TextIds(sql, inserters, 'profile');
    this.profiles.reuse('SELECT id FROM profile');
  }

  /** Returns, by unit, the target that it had. Their pieces are those that the units which replace them will want. */
  remove(units: readonly number[]): Map<number, number> {
    const list = JSON.stringify(units);
    const isRemoved = 'unit.id IN (SELECT value FROM json_each(?))';
    for (const column of ['command', 'options'])
      this.pieces.reuse(`SELECT value FROM unit, json_each(${column}) WHERE ${isRemoved}`, list);
    const remove = this.sql.prepare<[string], [number, number]>(
      `DELETE FROM unit WHERE ${isRemoved} RETURNING id, target_id`,
    );
    return new Map(remove.raw().all(list));
  }

  /** Replaces the targets. Their ids follow their order, and the units follow the ids. True if any has changed. */
  setTargets(targets: readonly StoredTarget[]): boolean {
    const { sql } = this;
    const old = sql.prepare<[], [number, string]>('SELECT id, name FROM target').raw().all();
    sql.exec('DELETE FROM target; DELETE FROM target_details');
    const insert = sql.prepare('INSERT INTO target VALUES (?, ?, ?, ?, ?, ?)');
    const insertDetails = sql.prepare('INSERT INTO target_details VALUES (?, ?, ?, ?, ?)');
    for (const { name, triple, compiler, source, notes, details } of targets) {
      this.targetIds.set(name, this.targetIds.size + 1);
      insert.run(this.targetIds.size, name, triple, compiler, source, JSON.stringify(notes));
      if (details === null) continue;
      const columns = [details.databases, details.skipped, details.retargeting, details.added ?? null];
      insertDetails.run(this.targetIds.size, ...columns.map((value) => value && JSON.stringify(value)));
    }
    if (old.every(([id, name]) => this.targetIds.get(name) === id)) return false;
    const cases = old.map(([id, name]) => `WHEN ${id} THEN ${this.targetIds.get(name) ?? 0}`);
    sql.exec(`UPDATE unit SET target_id = CASE target_id ${cases.join(' ')} END`);
    return true;
  }

  targetId(name: string): number {
    const id = this.targetIds.get(name);
    if (id === undefined) throw new RangeError(`no target is named ${name}`);
    return id;
  }

  add(id: number, unit: StoredUnit, fileId: number, { complete, checkpoint }: UnitOutcome): void {
    const options = optionPieces(unit);
    this.inserters
      .into('unit')
      .addAll([
        id,
        this.targetId(unit.target),
        fileId,
        unit.options.language.language,
        Number(complete),
        getOrAdd(this.profileIds, unit.profile, () => this.profiles.idOf(JSON.stringify(unit.profile))),
        this.pack(unit.command.split(COMMAND_BREAKS)),
        this.pack(options),
        unitKey(unit, options),
        checkpoint ?? null,
        unit.object,
      ]);
  }

  private pack(pieces: string[]): string {
    return `[${pieces.map((piece) => this.pieces.idOf(piece))}]`;
  }
}

/** A table of an id and one text. A text may stand in it twice, which spares a rescan reading them all. */
class TextIds {
  private readonly ids = new Map<string, number>();
  private lastId: number;

  constructor(
    private readonly sql: Sqlite,
    private readonly inserters: Inserters,
    private readonly table: string,
  ) {
    this.lastId = sql.prepare<[], number | null>(`SELECT max(id) FROM ${table}`).pluck().get() ?? 0;
  }

  /** Lets `idOf` give the stored rows whose ids a query selects. */
  reuse(query: string, ...values: string[]): void {
    const select = this.sql.prepare<string[], [number, string]>(
      `SELECT * FROM ${this.table} WHERE id IN (${query})`,
    );
    for (const [id, text] of select.raw().all(...values)) this.ids.set(text, id);
  }

  idOf(text: string): number {
    return getOrAdd(this.ids, text, () => {
      this.inserters.into(this.table).addAll([++this.lastId, text]);
      return this.lastId;
    });
  }
}

export function readTargets(sql: Sqlite): StoredTarget[] {
  const rows = sql.prepare<[], Omit<StoredTarget, 'notes' | 'details'> & { notes: string; details: string }>(
    `SELECT name, triple, compiler, source, notes,
            iif(target_id IS NULL, 'null', json_remove(json_object(
              'databases', json(databases), 'skipped', json(skipped), 'retargeting', json(retargeting),
              'added', json(added)), iif(added IS NULL, '$.added', '$.none'))) AS details
     FROM target LEFT JOIN target_details ON target_id = id ORDER BY id`,
  );
  return rows
    .all()
    .map((row) => ({ ...row, notes: JSON.parse(row.notes), details: JSON.parse(row.details) }));
}

export function writeSettings(sql: Sqlite, settings: Record<string, string>): void {
  const insert = sql.prepare('INSERT OR REPLACE INTO setting VALUES (?, ?)');
  for (const entry of Object.entries(settings)) insert.run(entry);
}

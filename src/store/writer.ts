import { closeSync, fsyncSync, openSync, realpathSync, renameSync, rmSync } from 'node:fs';
import { InputError } from '../base/errors.js';
import { IntList } from '../base/int-list.js';
import { getOrAdd } from '../base/maps.js';
import type { PlannedTarget, PlannedUnit } from '../compile-db/index.js';
import { packageVersion } from '../package-files.js';
import type { CompilerProfile } from '../toolchain/profile.js';
import { FactRows } from './fact-rows.js';
import { Facts, type UnitFacts } from './facts.js';
import { encodeIds } from './id-list.js';
import { WriteLock } from './lock.js';
import { storedPath } from './paths.js';
import { identify, openSqlite, readSchema, refuseNewer, type Sqlite } from './sqlite.js';

interface TargetRows {
  id: number;
  /** By id, 1 where some unit of the target has it. */
  segments: IntList;
  includes: IntList;
}

/** Builds a database beside the old one, which readers go on seeing until `commit` renames it. */
export class DatabaseWriter {
  readonly facts = new Facts();
  private readonly path: string;
  private readonly draft: string;
  private readonly lock: WriteLock;
  private readonly sql: Sqlite;
  private readonly rows: FactRows;
  private readonly targets = new Map<string, TargetRows>();
  private readonly pieces = new Map<string, number>();
  private readonly profiles = new Map<CompilerProfile, number>();

  constructor(
    path: string,
    private readonly root: string,
    targets: readonly PlannedTarget[],
  ) {
    const identity = identify(path);
    if (identity.kind === 'foreign')
      throw new InputError(`${path} is not a cppgraph database, so it is left alone; pass another --db`);
    if (identity.kind === 'ours') refuseNewer(path, identity.format);
    this.path = identity.kind === 'absent' ? path : realpathSync(path);
    this.draft = `${this.path}.draft`;
    this.lock = new WriteLock(this.path);
    rmSync(this.draft, { force: true });
    this.sql = openSqlite(this.draft);
    // A draft that fails is thrown away, so it needs no journal.
    this.sql.unsafeMode();
    this.sql.exec('PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -65536; BEGIN');
    this.sql.exec(readSchema().tables);
    this.rows = new FactRows(this.sql, this.facts);
    const settings = { root, version: packageVersion(), scanned_at: new Date().toISOString() };
    for (const entry of Object.entries(settings)) this.rows.inserter('setting', 2).row(...entry);
    for (const { name, triple, compiler, source, notes } of targets) {
      const id = this.targets.size + 1;
      this.targets.set(name, { id, segments: new IntList(), includes: new IntList() });
      this.rows.inserter('target', 6).row(id, name, triple, compiler, source, JSON.stringify(notes));
    }
  }

  /** @param id the unit's place in the plan, from 1 */
  addUnit(id: number, unit: PlannedUnit, { complete, segments, includes }: UnitFacts): void {
    const target = this.targets.get(unit.target);
    if (target === undefined) throw new RangeError(`no target is named ${unit.target}`);
    for (let i = 0; i < segments.length; i++) target.segments.set(segments[i], 1);
    for (let i = 0; i < includes.length; i++) target.includes.set(includes[i], 1);
    const file = this.facts.texts.file.internText(storedPath(this.root, unit.file));
    const options = JSON.stringify({ ...unit.options, predefinitions: undefined });
    const rows = this.rows.inserter('unit', 10);
    rows.row(
      id,
      target.id,
      file,
      unit.options.language.language,
      Number(complete),
      this.profileId(unit.profile),
    );
    rows.row(this.pack(unit.command, ' '), this.pack(options, ','), encodeIds(segments), encodeIds(includes));
  }

  /** Writes what it can of the facts so far, so that less is left for the end. */
  writeAhead(): void {
    this.rows.writeNew();
  }

  commit(): void {
    const { tuples } = this.facts;
    this.writeMembership('target_segment', tuples.segment.count, ({ segments }) => segments);
    this.writeMembership('target_include', tuples.include.count, ({ includes }) => includes);
    this.rows.finish();
    this.sql.exec(`${readSchema().indexesAndViews}; COMMIT`);
    this.sql.close();
    const descriptor = openSync(this.draft, 'r+');
    fsyncSync(descriptor);
    closeSync(descriptor);
    renameSync(this.draft, this.path);
  }

  /** Always call this. Before `commit` it throws the draft away. */
  close(): void {
    if (this.sql.open) this.sql.close();
    rmSync(this.draft, { force: true });
    this.lock.release();
  }

  private writeMembership(table: string, count: number, marksOf: (target: TargetRows) => IntList): void {
    const rows = this.rows.inserter(table, 2);
    const targets = [...this.targets.values()];
    for (let id = 1; id < count; id++) {
      for (const target of targets) if (marksOf(target).get(id) !== 0) rows.row(id, target.id);
    }
  }

  private profileId(profile: CompilerProfile): number {
    return getOrAdd(this.profiles, profile, () => {
      this.rows.inserter('profile', 2).row(this.profiles.size + 1, JSON.stringify(profile));
      return this.profiles.size + 1;
    });
  }

  private pack(text: string, separator: string): string {
    const idOf = (piece: string): number =>
      getOrAdd(this.pieces, piece, () => {
        this.rows.inserter('piece', 2).row(this.pieces.size + 1, piece);
        return this.pieces.size + 1;
      });
    return `[${text.split(separator).map(idOf)}]`;
  }
}

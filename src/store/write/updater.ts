import type { ContentHashes } from '../model/content-hashes.js';
import { type Facts, UNCERTAIN_HASH, type UnitFacts } from '../model/facts.js';
import { extendHeaderStems } from '../model/header-stems.js';
import { lastIncludeId, writeIncludeEdges } from '../model/include-edges.js';
import { byKind, LIST_KINDS, type ListKind } from '../model/sublists.js';
import type { Sqlite } from '../sqlite.js';
import type { Draft } from './draft.js';
import { FactResolver } from './fact-resolver.js';
import { Inserters } from './inserter.js';
import { ListWriter } from './list-writer.js';
import { sweep } from './sweep.js';
import { type StoredTarget, type StoredUnit, UnitRows } from './unit-rows.js';
import type { UnitSink } from './writer.js';

export interface Update {
  targets: readonly StoredTarget[];
  /** The units that are gone, and those that will be added again. */
  removedUnits: readonly number[];
  /** The paths of the files that the units which stay have been found to hold for. */
  unchangedFiles: ReadonlySet<string>;
  /** By path, for those of them whose stamps have changed. */
  newStamps: ReadonlyMap<string, string>;
}

/** Replaces some units in a copy of the database. */
export class DatabaseUpdater implements UnitSink {
  readonly sql: Sqlite;
  private readonly inserters: Inserters;
  private readonly resolver: FactResolver;
  private readonly units: UnitRows;
  private readonly lists: Record<ListKind, ListWriter>;
  /** The files, by their ids in `facts`, whose contents this update has stored. */
  private readonly taken = new Set<number>();
  private readonly lastInclude: number;

  constructor(
    draft: Draft,
    private readonly facts: Facts,
    hashes: ContentHashes,
    private readonly update: Update,
  ) {
    this.sql = draft.begin('copy');
    this.lastInclude = lastIncludeId(this.sql);
    this.inserters = new Inserters(this.sql);
    this.resolver = new FactResolver(this.sql, this.inserters, facts, hashes);
    this.units = new UnitRows(this.sql, this.inserters);
    const removed = this.units.remove(update.removedUnits);
    const isRenumbered = this.units.setTargets(update.targets);
    const restamp = this.sql.prepare('UPDATE file SET stamp = ? WHERE path = ?');
    for (const [path, stamp] of update.newStamps) restamp.run(stamp, path);
    this.lists = byKind(
      (kind) =>
        new ListWriter(this.sql, kind, facts.tuples[`${kind}Sublist`], (id) =>
          this.resolver.resolve(kind, id),
        ),
    );
    for (const kind of LIST_KINDS) this.lists[kind].keepStored(removed, isRenumbered);
  }

  addUnit(id: number, unit: StoredUnit, fileId: number, facts: UnitFacts): void {
    this.takeContents();
    const target = this.units.targetId(unit.target);
    for (const kind of LIST_KINDS) this.lists[kind].add(id, target, facts[kind], facts.kept?.[kind]);
    this.units.add(id, unit, this.resolver.resolve('file', fileId), facts);
  }

  addHeaderStems(stems: Int32Array): void {
    extendHeaderStems(this.sql, stems);
  }

  writeAhead(): void {}

  finish(): void {
    this.resolver.finish();
    this.inserters.flush();
    for (const kind of LIST_KINDS) this.lists[kind].write(this.inserters);
    const isSwept = sweep(this.sql);
    writeIncludeEdges(this.sql, isSwept ? 0 : this.lastInclude);
  }

  /** Stores what the files that have just been read hold, before any fact about them is looked up. */
  private takeContents(): void {
    const { sql, facts } = this;
    if (facts.contents.size === 0) return;
    this.inserters.flush();
    const select = sql.prepare<[string], { id: number; hash: string | null }>(
      'SELECT id, hash FROM file WHERE path = ?',
    );
    const replace = sql.prepare(
      'UPDATE file SET size = ?, hash = ?, code_lines = ?, guard = ?, once = ?, stamp = ? WHERE id = ?',
    );
    const restamp = sql.prepare('UPDATE file SET stamp = ? WHERE id = ?');
    for (const [id, { size, hash, codeLines, guard, once, stamp }] of facts.contents) {
      const path = facts.texts.file.text(id);
      const stored = select.get(path);
      if (stored === undefined) this.resolver.resolve('file', id);
      else if (stored.hash !== hash) {
        this.forgetContent(stored.id);
        // It has changed during this scan, so the next one must redo all that read it.
        const isTorn = this.update.unchangedFiles.has(path) || this.taken.has(id);
        replace.run(
          size,
          isTorn ? UNCERTAIN_HASH : hash,
          codeLines,
          guard,
          once,
          isTorn ? null : stamp,
          stored.id,
        );
      } else if (codeLines === null) restamp.run(stamp, stored.id);
      // It may only have been embedded so far.
      else replace.run(size, hash, codeLines, guard, once, stamp, stored.id);
      this.taken.add(id);
    }
    facts.contents.clear();
  }

  /** The names in a skipped group are stored with a new segment, so an old one must not be found again. */
  private forgetContent(fileId: number): void {
    this.sql.prepare('UPDATE segment SET hash = NULL WHERE file_id = ?').run(fileId);
  }
}

import type { ContentHashes } from '../model/content-hashes.js';
import type { Facts, UnitFacts } from '../model/facts.js';
import { writeHeaderStems } from '../model/header-stems.js';
import { writeIncludeEdges } from '../model/include-edges.js';
import { byKind, LIST_KINDS, type ListKind } from '../model/sublists.js';
import { readSchema, type Sqlite } from '../sqlite.js';
import type { Draft } from './draft.js';
import { FactRows } from './fact-rows.js';
import { Inserters } from './inserter.js';
import { ListWriter } from './list-writer.js';
import { type StoredTarget, type StoredUnit, UnitRows } from './unit-rows.js';

/** Takes the units of a scan into a draft. After `finish` the draft can be queried, and committed. */
export interface UnitSink {
  readonly sql: Sqlite;
  /** @param fileId the unit's file in the scan's `Facts`, whose ids the lists hold too */
  addUnit(id: number, unit: StoredUnit, fileId: number, facts: UnitFacts): void;
  /** Once, and only if they are known for all the units. */
  addHeaderStems(stems: Int32Array): void;
  /** Writes what it can of the facts so far, so that less is left for the end. */
  writeAhead(): void;
  finish(): void;
}

/** Writes a database from nothing. */
export class DatabaseWriter implements UnitSink {
  readonly sql: Sqlite;
  private readonly inserters: Inserters;
  private readonly rows: FactRows;
  private readonly units: UnitRows;
  private readonly lists: Record<ListKind, ListWriter>;

  constructor(
    private readonly draft: Draft,
    facts: Facts,
    hashes: ContentHashes,
    targets: readonly StoredTarget[],
  ) {
    this.sql = draft.begin('nothing').exec(readSchema().tables);
    this.inserters = new Inserters(this.sql);
    this.rows = new FactRows(this.inserters, facts, hashes);
    this.units = new UnitRows(this.sql, this.inserters);
    this.units.setTargets(targets);
    this.lists = byKind((kind) => new ListWriter(this.sql, kind, facts.tuples[`${kind}Sublist`], (id) => id));
  }

  addUnit(id: number, unit: StoredUnit, fileId: number, facts: UnitFacts): void {
    const target = this.units.targetId(unit.target);
    for (const kind of LIST_KINDS) this.lists[kind].add(id, target, facts[kind]);
    this.units.add(id, unit, fileId, facts);
  }

  addHeaderStems(stems: Int32Array): void {
    writeHeaderStems(this.sql, stems);
  }

  writeAhead(): void {
    this.rows.writeAhead();
  }

  finish(): void {
    this.draft.syncAhead();
    for (const kind of LIST_KINDS) this.lists[kind].write(this.inserters);
    this.rows.finish();
    this.inserters.flush();
    writeIncludeEdges(this.sql, 0);
    this.draft.syncAhead();
    this.sql.exec(readSchema().indexesAndViews);
  }
}

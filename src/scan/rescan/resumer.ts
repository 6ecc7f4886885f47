// After an edit to a unit's own file and nothing else, tries to spare it the reading of its headers.

import type { IntList } from '../../base/int-list.js';
import { Preprocessor, type Workspace } from '../../preprocessor/index.js';
import {
  byKind,
  hasStem,
  type ListKind,
  openDatabase,
  readHeaderStems,
  readUnitLists,
  SegmentField,
  type Store,
  StoredMacros,
  type UnitLists,
  type UnitOutcome,
} from '../../store/index.js';
import type { Interner } from '../record/interner.js';
import type { Progress, Recorder } from '../record/recorder.js';
import { CannotResume } from './restored-macros.js';
import { ResumedRun, type ResumingNeeds } from './resumed-run.js';

/** The lists hold only the ids that are not kept. */
export interface Resumed {
  outcome: UnitOutcome;
  segments: Int32Array;
  includes: Int32Array;
}

export class Resumer implements ResumingNeeds {
  resumed = 0;
  headersKept = 0;
  readonly stored: StoredMacros;
  readonly root: string;
  private readonly store: Store;
  private lists: Record<ListKind, UnitLists> | undefined;
  private stems: Int32Array | null | undefined;

  /** @param db of the last scan */
  constructor(
    db: string,
    readonly workspace: Workspace,
    readonly recorder: Recorder,
    readonly interner: Interner,
  ) {
    this.store = openDatabase(db);
    this.stored = new StoredMacros(this.store.sql);
    this.root = this.store.root;
  }

  close(): void {
    this.store.close();
  }

  /**
   * Null if the unit must be read whole.
   * @param id of a unit of which nothing has changed but its own file
   * @param unit which is left as it is, ready to run
   */
  resume(id: number, unit: Preprocessor): Resumed | null {
    const { sql } = this.store;
    const json = sql
      .prepare<[number], string | null>('SELECT checkpoint FROM unit WHERE id = ?')
      .pluck()
      .get(id);
    // An `import` of a header sets all macros aside, and so needs them all.
    if (!json || unit.dialect.modules) return null;
    const all = this.lists ?? byKind((kind) => readUnitLists(sql, kind));
    this.lists = all;
    const bare = this.withoutForcedHeaders(unit);
    const lists = byKind((kind) => all[kind].of(id));
    const run = new ResumedRun(this, bare, JSON.parse(json), lists);
    try {
      const progress = this.store.underOneLock(() => this.recorder.record(bare, run));
      if (this.hasDiagnostics(progress)) return null;
      this.resumed++;
      this.headersKept += run.headersKept;
      return resumedWith(progress, run.finish());
    } catch (error) {
      if (!(error instanceof CannotResume)) throw error;
      this.recorder.forgetProgress();
      return null;
    }
  }

  headersMayRead(stem: number): boolean {
    if (this.stems === undefined) this.stems = readHeaderStems(this.store.sql);
    return this.stems === null || hasStem(this.stems, stem);
  }

  /** The same unit without `-include`, `-imacros` and `stdc-predef.h`, whose macros are among the stored ones. */
  private withoutForcedHeaders({ options, controls }: Preprocessor): Preprocessor {
    const predefinitions = { ...options.predefinitions, implicitInclude: null };
    const bare = { ...options, predefinitions, imacros: [], includes: [] };
    return new Preprocessor(this.workspace, bare, controls.features, this.recorder);
  }

  /** GCC silences some warnings in a system header's macro. A restored macro may be one, so any diagnostic is unsure. */
  private hasDiagnostics({ segments }: Progress): boolean {
    const table = this.interner.facts.tuples.segment;
    return segments.view().some((id) => id > 0 && table.field(id, SegmentField.Diagnostics) !== 0);
  }
}

function resumedWith({ segments, includes }: Progress, checkpoint: string | undefined): Resumed {
  const kept = (list: IntList): Int32Array => list.view().map((id) => Math.max(-id, 0));
  const fresh = (list: IntList): Int32Array => list.view().filter((id) => id > 0);
  return {
    outcome: { complete: true, checkpoint, kept: { segment: kept(segments), include: kept(includes) } },
    segments: fresh(segments),
    includes: fresh(includes),
  };
}

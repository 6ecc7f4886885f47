// A *segment* is the run of a header from its start, or from an `#include`, to the next active `#include`.
// The first unit to reach one runs it, and we record the macros that it read and wrote:
//
//     #ifdef SMALL              reads    SMALL: undefined,  COUNT: undefined
//     #define COUNT 4           writes   COUNT: the definition on line 4
//     #else                     facts    one test, two regions, one definition
//     #define COUNT 64
//     #endif
//
// A later unit in which those reads hold gets the writes and the facts, and skips the text. One with -DSMALL
// runs it, and adds a second *variant* to the segment's *history*.
//
// Replay must be invisible. Whatever else a segment can see is an observation that is asked again, or is part
// of the mode, or keeps the run from being recorded. docs/architecture.md lists each.

import { spread } from '../../base/byte-table.js';
import { IntList } from '../../base/int-list.js';
import {
  type Definition,
  DependsOn,
  type Diagnostic,
  type EnvironmentQuery,
  type Found,
  type Frame,
  type HeaderName,
  type HeaderRequest,
  type LexedFile,
  type Preprocessor,
  type Spelling,
  type Workspace,
} from '../../preprocessor/index.js';
import type { HeaderCache } from '../cache/header-cache.js';
import type { Interner } from '../record/interner.js';
import { Recorder } from '../record/recorder.js';
import { AbsentNames } from './absent-names.js';
import { CallReplayer } from './call-replayer.js';
import { ClosedIncludes } from './closed-includes.js';
import { HeaderReads } from './header-reads.js';
import { Modes } from './modes.js';
import {
  moveToFront,
  type Observation,
  PairBlocks,
  Recording,
  type SegmentEffects,
  SegmentHistory,
  type Trace,
  type Variant,
  type WholeFile,
} from './recording.js';
import { WholeFiles } from './whole-files.js';

const VARIANTS_PER_HISTORY = 24;

/** A segment that is running, and may be kept. */
class RunningSegment {
  readonly observations: Observation[] = [];
  isLocal = false;
  counterMatters = false;

  constructor(
    readonly index: number,
    readonly history: SegmentHistory,
    readonly mode: number,
    readonly counter: number,
    readonly errors: number,
    readonly isSystem: boolean,
  ) {}
}

export class Replayer extends Recorder {
  replayed = 0;
  /** By segment number. */
  readonly histories: (SegmentHistory | null)[] = [];
  readonly calls: CallReplayer;
  private readonly absent: AbsentNames;
  readonly wholeFiles: WholeFiles;
  readonly closedIncludes: ClosedIncludes;
  readonly headerReads: HeaderReads;
  private readonly modes: Modes;
  private run: RunningSegment | null = null;
  private kept = 0;
  private readonly blocks = new PairBlocks();
  private readonly reads = new IntList();
  private readonly writes = new IntList();
  private readonly neverDefined = new IntList();

  constructor(
    workspace: Workspace,
    interner: Interner,
    private readonly cache: HeaderCache | null,
  ) {
    super(workspace, interner);
    this.modes = new Modes(workspace.onceNames);
    this.headerReads = new HeaderReads(workspace.spellings);
    this.calls = new CallReplayer(workspace, this.facts, this);
    this.wholeFiles = new WholeFiles(workspace.macros, this.progress);
    this.closedIncludes = new ClosedIncludes(workspace.macros, this.progress, this.wholeFiles);
    this.absent = new AbsentNames(workspace.spellings, this.histories, () => this.wholeFiles.spoilAll());
  }

  override begin(unit: Preprocessor): void {
    super.begin(unit);
    this.run = null;
    this.modes.begin(unit);
    this.wholeFiles.begin(unit);
  }

  override replayFile(found: Found, file: LexedFile, isSystem: boolean): boolean {
    const { unit, progress } = this;
    if (unit.cursor.collecting || this.workspace.macros.isDeferred) return false;
    const whole = this.wholeFiles.find(this.historyAt(file, 0, 0), found, this.modes.ofFile(isSystem));
    if (whole === null) return false;
    this.wholeFiles.replayed++;
    const { segments, includes, finished, reach, height, length } = whole.effects;
    this.apply(whole, length);
    progress.segments.append(segments);
    progress.includes.append(includes);
    unit.controls.passHeaders(includes.length, finished);
    this.wholeFiles.passed(whole, length);
    this.wholeFiles.reached(reach, height + 1);
    return true;
  }

  override takeCall(frame: Frame): boolean {
    const { unit } = this;
    if (unit.controls.poisonKey !== '' || unit.dialect.traditional) return false;
    return this.calls.take(unit, frame, this.modes.ofSegment(false));
  }

  override pasted(via: Definition, name: Spelling): void {
    super.pasted(via, name);
    if (this.workspace.macros.isDefined(name)) this.calls.pastedMacro(via, name);
  }

  override leftFile(frame: Frame): void {
    this.wholeFiles.leave(frame);
  }

  protected override replaySegment(frame: Frame): HeaderRequest | null | undefined {
    const { unit } = this;
    const { macros } = this.workspace;
    if (frame.file.isMain) return undefined;
    // A recording leaves out the names that have never been macros, and a deferred one may yet turn out to be.
    if (frame.lineDirective !== null || unit.cursor.collecting || macros.isDeferred) {
      macros.segmentLog.start();
      return undefined;
    }
    for (;;) {
      const stop = this.replayOne(frame);
      if (!stop) return stop;
      const open = this.closedIncludes.pass(unit, frame, stop, this.modes.ofInclude(frame.isSystem));
      if (open !== null) return open;
    }
  }

  private replayOne(frame: Frame): HeaderRequest | null | undefined {
    const { unit, progress } = this;
    const mode = this.modes.ofSegment(frame.isSystem);
    const history = this.historyAt(frame.file, frame.segment, frame.position);
    const variant = this.find(history, mode) ?? this.takeFromCache(frame, history, mode);
    if (variant === null) {
      history.misses++;
      this.run = new RunningSegment(
        frame.file.firstSegment + frame.segment,
        history,
        mode,
        unit.controls.counter,
        progress.errors,
        frame.isSystem,
      );
      this.workspace.macros.segmentLog.start();
      return undefined;
    }
    const { segment, endsAsSystem, stop } = variant.effects;
    this.apply(variant, 1);
    if (segment !== 0) progress.segments.push(segment);
    frame.isSystem = endsAsSystem;
    this.pass(variant);
    return stop;
  }

  protected override segmentRan(segment: number, stop: HeaderRequest | null): void {
    const { run } = this;
    const { segmentLog } = this.workspace.macros;
    this.run = null;
    if (segmentLog.isOpen && this.unit.cursor.frame.file.source.origin === 'source')
      this.headerReads.addPairs(segmentLog.reads.view());
    segmentLog.stop();
    this.calls.spoil();
    if (run === null || this.unit.cursor.collecting || !this.sortReads()) {
      this.wholeFiles.spoil();
      return;
    }
    const variant = this.keepRun(run, segment, stop);
    if (run.isSystem) this.cache?.ran(this.unit, this.unit.cursor.frame, variant);
    this.pass(variant);
  }

  override defined(definition: Definition): void {
    super.defined(definition);
    this.absent.noteDefined(definition.name);
  }

  override setHidden(name: Spelling): void {
    super.setHidden(name);
    this.absent.noteDefined(name);
  }

  override diagnostic(diagnostic: Diagnostic): void {
    super.diagnostic(diagnostic);
    // Its message may quote a token that was made from `__COUNTER__`.
    this.counterMatters();
    if (this.run === null) this.wholeFiles.spoil();
  }

  override observed(dependsOn: DependsOn, query: EnvironmentQuery, answer: string | number): void {
    const { run } = this;
    if (dependsOn === DependsOn.Warnings) this.calls.spoil();
    if (run === null || run.observations.some((earlier) => earlier.query === query)) return;
    run.observations.push({ query, answer });
    run.isLocal ||= dependsOn === DependsOn.Unit;
  }

  override searched(name: HeaderName, found: Found | null): void {
    super.searched(name, found);
    const reach = this.unit.searchPath.reachOf(name, found);
    this.wholeFiles.reached(reach, 1);
    this.closedIncludes.searched(reach);
  }

  override consulted(name: Spelling, definition: Definition | null): void {
    this.headerReads.add(name);
    this.wholeFiles.consulted(name, definition?.id ?? 0);
    this.closedIncludes.consulted(name, definition?.id ?? 0);
  }

  override foundClosed(request: HeaderRequest): void {
    const { unit } = this;
    this.closedIncludes.noteClosed(unit, request, this.modes.ofInclude(unit.cursor.frame.isSystem));
  }

  override unrepeatable(): void {
    super.unrepeatable();
    this.run = null;
    this.wholeFiles.spoil();
  }

  override counterMatters(): void {
    if (this.run !== null) this.run.counterMatters = true;
  }

  override counterNamed(name: Spelling): void {
    if (this.run !== null && !this.absent.watchStem(this.run.history, name)) this.counterMatters();
  }

  private historyAt(file: LexedFile, segment: number, position: number): SegmentHistory {
    const index = file.firstSegment + segment;
    while (this.histories.length <= index) this.histories.push(null);
    this.histories[index] ??= new SegmentHistory(file.source.path, file.lineOf(position));
    return this.histories[index];
  }

  private find({ variants }: SegmentHistory, mode: number): Variant | null {
    for (let i = 0; i < variants.length; i++) {
      if (variants[i].mode === mode && this.holds(variants[i])) return moveToFront(variants, i);
    }
    return null;
  }

  private holds({ pairs, readStart, readEnd, counter, effects }: Variant): boolean {
    if (counter >= 0 && counter !== this.unit.controls.counter) return false;
    if (!this.workspace.macros.holds(pairs, readStart, readEnd)) return false;
    if (effects.observations === null) return true;
    for (const { query, answer } of effects.observations)
      if (this.unit.controls.ask(query) !== answer) return false;
    return true;
  }

  private apply(
    { pairs, writeStart, readStart, counterSteps, errors }: Variant | WholeFile,
    segments: number,
  ): void {
    this.replayed += segments;
    this.workspace.macros.apply(pairs, writeStart, readStart);
    this.unit.controls.counter += counterSteps;
    this.progress.errors += errors;
  }

  /** Adds a segment to the record of the headers that are open. */
  private pass(variant: Variant): void {
    if (variant.effects.isLocal) this.wholeFiles.spoil();
    this.wholeFiles.passed(variant, 1);
  }

  /** Makes a variant of a recording from an earlier scan, as if the segment had run. */
  private takeFromCache(frame: Frame, history: SegmentHistory, mode: number): Variant | null {
    const foreseen = this.cache?.foresee(this.unit, frame) ?? null;
    if (foreseen === null) return null;
    const { reads, writes, effects } = foreseen;
    for (let i = 0; i < writes.length; i += 2) this.absent.noteDefined(writes[i]);
    this.headerReads.addPairs(reads);
    this.sortPresent(reads);
    const trace = {
      mode,
      writes,
      counter: -1,
      counterSteps: 0,
      errors: 0,
    };
    return this.keep(frame.file.firstSegment + frame.segment, history, trace, effects);
  }

  private keepRun(run: RunningSegment, segment: number, stop: HeaderRequest | null): Variant {
    const { unit } = this;
    const { history, observations, isLocal } = run;
    const counterSteps = unit.controls.counter - run.counter;
    const trace = {
      mode: run.mode,
      writes: this.writes.view(),
      counter: counterSteps > 0 && run.counterMatters ? run.counter : -1,
      counterSteps,
      errors: this.progress.errors - run.errors,
    };
    return this.keep(run.index, history, trace, {
      observations: observations.length > 0 ? observations : null,
      isLocal,
      endsAsSystem: unit.cursor.frame.isSystem,
      segment,
      stop,
    });
  }

  /** Its reads have been sorted. */
  private keep(
    index: number,
    history: SegmentHistory,
    trace: Omit<Trace, 'reads' | 'signature'>,
    effects: SegmentEffects,
  ): Variant {
    const { mode, writes, counter, counterSteps, errors } = trace;
    const signature = spread(Math.imul(spread(Math.imul(++this.kept, 0x9e3779b1)), 0x85ebca6b));
    const reads = this.reads.view();
    const variant = new Recording(
      history,
      { mode, reads, writes, counter, counterSteps, errors, signature },
      effects,
      this.blocks,
    );
    if (reads.length + this.neverDefined.length + counterSteps + errors === 0)
      this.noteIfBare(index, mode, effects);
    this.absent.watch(index, history, this.neverDefined);
    if (history.variants.unshift(variant) > VARIANTS_PER_HISTORY) history.variants.pop();
    return variant;
  }

  /** The segment has looked up no name. */
  private noteIfBare(
    index: number,
    mode: number,
    { segment, observations, endsAsSystem, stop }: SegmentEffects,
  ): void {
    const { frame } = this.unit.cursor;
    if (segment !== 0 || observations !== null || stop?.directive.segment !== frame.segment + 1) return;
    if (mode === this.modes.ofSegment(endsAsSystem))
      this.closedIncludes.noteBare(index, stop, this.modes.ofInclude(endsAsSystem));
  }

  /**
   * Sorts the names that the segment looked up into reads to check, names to watch, and writes. False if it read
   * a macro of the unit's own file, since no other unit could match that.
   */
  private sortReads(): boolean {
    const { reads, writes, neverDefined } = this;
    const { segmentLog, slots, definitions } = this.workspace.macros;
    const trace = segmentLog.reads;
    reads.clear();
    writes.clear();
    neverDefined.clear();
    for (let i = 0; i < trace.length; i += 2) {
      const name = trace.items[i];
      const found = trace.items[i + 1];
      if (definitions[found]?.isInMainFile) return false;
      this.sortRead(name, found);
      if (slots[name] !== found) {
        writes.push(name);
        writes.push(slots[name]);
      }
    }
    return true;
  }

  /** The same for names that a segment is about to look up, which are the first of each pair. */
  private sortPresent(pairs: Int32Array): void {
    const { slots } = this.workspace.macros;
    this.reads.clear();
    this.neverDefined.clear();
    for (let i = 0; i < pairs.length; i += 2) this.sortRead(pairs[i], slots[pairs[i]]);
  }

  private sortRead(name: Spelling, found: number): void {
    if (this.absent.wasEverDefined(name)) {
      this.reads.push(name);
      this.reads.push(found);
    } else this.neverDefined.push(name);
  }
}

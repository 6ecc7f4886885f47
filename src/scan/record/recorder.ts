import { IntList } from '../../base/int-list.js';
import type { DependsOn, EnvironmentQuery, ReplayHooks } from '../../preprocessor/index.js';
import {
  type Definition,
  type Diagnostic,
  type Directive,
  DirectiveKind,
  type Found,
  type Frame,
  GroupState,
  type Header,
  type HeaderName,
  type HeaderRequest,
  isName,
  type LexedFile,
  Listener,
  type Location,
  type Preprocessor,
  type Spelling,
  UseKind,
  type Workspace,
} from '../../preprocessor/index.js';
import { isInRoot } from '../../store/index.js';
import type { Interner } from './interner.js';
import { SegmentFacts } from './segment-facts.js';

/** The outcome that an include directive had last. */
interface LastInclude {
  readonly name: HeaderName;
  readonly header: Header | null;
  readonly isSystem: boolean;
  readonly id: number;
}

interface KnownGroup {
  readonly conditional: number;
  /** The text of the names in it, or 0 if none are stored; -1 until it has been skipped. */
  names: number;
}

/** How far a unit has come. */
export interface Progress {
  readonly segments: IntList;
  readonly includes: IntList;
  errors: number;
}

/** Follows a unit through its own file. */
export interface MainFileWatcher {
  segmentBegins(progress: Progress): void;
  /** As `ReplayHooks` has it. */
  takeInclude(request: HeaderRequest, progress: Progress): boolean;
  /** @param definition null for an `#undef` */
  changed(name: Spelling, definition: Definition | null): void;
  /** The unit has gained some state that neither its facts nor its counter tell. */
  unrepeatable(): void;
}

/** Turns what the preprocessor does into facts, running every segment. */
export class Recorder extends Listener implements ReplayHooks {
  override readonly replay: ReplayHooks = this;
  protected unit!: Preprocessor;
  readonly progress: Progress = { segments: new IntList(), includes: new IntList(), errors: 0 };
  protected readonly facts: SegmentFacts;
  private watcher!: MainFileWatcher;
  private conditionStart = 0;
  /** By the number of the segment that follows the directive. */
  private readonly lastIncludes: (LastInclude | null)[] = [];
  /** By the tag of its directive, less 1. */
  private readonly groups: KnownGroup[] = [];
  private isRunningSegment = false;

  constructor(
    protected readonly workspace: Workspace,
    private readonly interner: Interner,
  ) {
    super();
    this.facts = new SegmentFacts(interner);
  }

  override begin(unit: Preprocessor): void {
    this.unit = unit;
    this.isRunningSegment = false;
    this.progress.errors = 0;
    this.progress.segments.clear();
    this.progress.includes.clear();
  }

  /** Runs a unit whose listener this is. The lists are valid until the next. */
  record(unit: Preprocessor, watcher: MainFileWatcher): Progress {
    this.watcher = watcher;
    unit.run();
    // A unit that stopped at a limit has left a segment open.
    this.seal();
    return this.progress;
  }

  forgetProgress(): void {
    this.seal();
    this.progress.segments.clear();
    this.progress.includes.clear();
  }

  unrepeatable(): void {
    this.watcher.unrepeatable();
  }

  setHidden(_name: Spelling): void {
    // The mark of `#pragma once` stands for all of the file's bytes.
    if (this.unit.cursor.frame.includer === null) this.watcher.unrepeatable();
  }

  beginSegment(frame: Frame): HeaderRequest | null | undefined {
    // What an include gave rise to, such as a missing header, belongs to neither segment beside it.
    this.seal();
    if (frame.includer === null) this.watcher.segmentBegins(this.progress);
    const stop = this.replaySegment(frame);
    this.isRunningSegment = stop === undefined;
    return stop;
  }

  endSegment(stop: HeaderRequest | null): void {
    this.isRunningSegment = false;
    this.segmentRan(this.seal(), stop);
  }

  takeInclude(request: HeaderRequest): boolean {
    // A diagnostic on the directive is the file's, and not the header's.
    this.seal();
    return this.watcher.takeInclude(request, this.progress);
  }

  // Only a recorder that replays has a use for these.
  replayFile(_found: Found, _file: LexedFile, _isSystem: boolean): boolean {
    return false;
  }
  takeCall(_frame: Frame): boolean {
    return false;
  }
  observed(_dependsOn: DependsOn, _query: EnvironmentQuery, _answer: string | number): void {}
  consulted(_name: Spelling, _definition: Definition | null): void {}
  foundClosed(_request: HeaderRequest): void {}
  counterMatters(): void {}
  counterNamed(_name: Spelling): void {}

  /** Where the segment stops, if it need not run. */
  protected replaySegment(_frame: Frame): HeaderRequest | null | undefined {
    return undefined;
  }

  /** @param segment the id of its facts, or 0 if it had none */
  protected segmentRan(_segment: number, _stop: HeaderRequest | null): void {}

  override enteredFile({ file }: Frame): void {
    this.interner.describe(file);
  }

  override included(directive: Directive | null, name: HeaderName, header: Header | null): void {
    const { file, isSystem: inSystem } = this.unit.cursor.frame;
    const isSystem = inSystem || header?.inSystemFolder === true;
    // `__has_embed` stands in a conditional, which ends no segment.
    if (
      directive === null ||
      file.isMain ||
      directive.segment === 0 ||
      directive.kind === DirectiveKind.Embed
    ) {
      this.progress.includes.push(this.interner.include(file, directive, name, header, isSystem));
      return;
    }
    const place = file.firstSegment + directive.segment;
    while (this.lastIncludes.length <= place) this.lastIncludes.push(null);
    let last = this.lastIncludes[place];
    if (last === null || last.header !== header || last.name !== name || last.isSystem !== isSystem) {
      last = { name, header, isSystem, id: this.interner.include(file, directive, name, header, isSystem) };
      this.lastIncludes[place] = last;
    }
    this.progress.includes.push(last.id);
  }

  searched(name: HeaderName, _found: Found | null): void {
    // Includes are sought between segments, so this is `__has_include` or its like.
    if (this.isRunningSegment)
      this.facts.headerTests.push(this.interner.facts.texts.name.internText(name.text));
  }

  override defined(definition: Definition): void {
    this.facts.definitions.push(this.interner.definition(definition));
    if (definition.isInMainFile) this.watcher.changed(definition.name, definition);
  }

  override redefined(definition: Definition, previous: Definition): void {
    this.facts.addRedefinition(this.interner.definition(definition), this.interner.definition(previous));
  }

  override used(
    kind: UseKind,
    name: Spelling,
    definition: Definition | null,
    site: Location,
    via: Definition | null,
  ): void {
    if (kind === UseKind.Undef) {
      const { file } = this.unit.cursor.frame;
      // `-U` has no place in a file.
      if (file.source.origin !== 'source') return;
      if (file.isMain) this.watcher.changed(name, null);
    }
    this.facts.addUse(site, this.interner.reference(name, kind, definition, via));
  }

  override pasted(via: Definition, name: Spelling): void {
    if (this.workspace.macros.lookup(name) !== null)
      this.facts.addPaste(this.interner.definition(via), this.interner.name(name));
  }

  override unusedMacro(definition: Definition): void {
    this.facts.unused.push(this.interner.definition(definition));
  }

  override diagnostic(diagnostic: Diagnostic): void {
    if (diagnostic.isError) this.progress.errors++;
    this.facts.diagnostics.push(this.interner.diagnostic(diagnostic));
  }

  override condition(): void {
    this.conditionStart = this.facts.useCount;
  }

  override group(directive: Directive, state: GroupState): void {
    const { frame } = this.unit.cursor;
    const { file } = frame;
    // A header whose guard is defined is passed over, whether or not this unit has read it before.
    if (state === GroupState.Refused && !file.isMain && file.isGuardedBy(directive)) return;
    const group = this.knownGroup(file, directive);
    this.facts.addBranch(group.conditional, state, this.facts.shapeSince(this.conditionStart));
    if (state !== GroupState.Taken) this.skipGroup(frame, directive, state, group);
  }

  /** Returns the id of the segment, or 0 if it had no facts. */
  private seal(): number {
    const id = this.facts.seal(this.unit.cursor.frame, this.progress.segments);
    if (id !== 0) this.progress.segments.push(id);
    return id;
  }

  private knownGroup(file: LexedFile, directive: Directive): KnownGroup {
    directive.tag ||= this.groups.push({
      conditional: this.interner.conditional(file, directive),
      names: -1,
    });
    return this.groups[directive.tag - 1];
  }

  private skipGroup({ file, base }: Frame, directive: Directive, state: GroupState, group: KnownGroup): void {
    const { macros, spellings } = this.workspace;
    const end = directive.next?.start ?? file.tokens.length - 1;
    // A condition that was never read is as good as skipped.
    forEachName(file, state === GroupState.Passed ? directive.start : directive.end + 1, end, (index) => {
      const name = spellings.nameOf(file.token(index));
      const definition = macros.lookup(name);
      if (definition !== null) this.used(UseKind.Skipped, name, definition, base + index, null);
    });

    if (group.names < 0) group.names = this.namesBetween(file, directive.end + 1, end);
    if (group.names !== 0) this.facts.addSkipped(group.conditional, group.names);
  }

  /** Only the project's own files are searched for mentions of a macro. */
  private namesBetween(file: LexedFile, start: number, end: number): number {
    const { interner, workspace } = this;
    if (!isInRoot(interner.facts.texts.file.text(interner.file(file.source)))) return 0;
    const names = new Set<Spelling>();
    forEachName(file, start, end, (index) => names.add(workspace.spellings.nameOf(file.token(index))));
    return interner.words(names);
  }
}

/** The names that could be uses: not that of a directive, nor the one that it defines or undefines. */
function forEachName(file: LexedFile, start: number, end: number, visit: (index: number) => void): void {
  for (let index = start; index < end; index++) {
    if (isName(file.token(index))) {
      visit(index);
      continue;
    }
    const directive = file.directiveAt(index);
    if (directive === null) continue;
    const namesMacro = directive.kind === DirectiveKind.Define || directive.kind === DirectiveKind.Undef;
    index = Math.min(index + (namesMacro ? 2 : 1), directive.end);
  }
}

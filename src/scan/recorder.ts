import { IntList } from '../base/int-list.js';
import {
  type Definition,
  type Diagnostic,
  type Directive,
  DirectiveKind,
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
} from '../preprocessor/index.js';
import type { UnitFacts } from '../store/facts.js';
import { isInRoot } from '../store/paths.js';
import type { Interner } from './interner.js';
import { SegmentFacts } from './segment-facts.js';

/** The outcome that an include directive had last. */
interface LastInclude {
  readonly name: HeaderName;
  readonly header: Header | null;
  readonly isSystem: boolean;
  readonly id: number;
}

/** How far a unit has come. */
export interface Progress {
  readonly segments: IntList;
  readonly includes: IntList;
  errors: number;
}

/** Turns what the preprocessor does into facts, running every segment. */
export class Recorder extends Listener {
  protected unit!: Preprocessor;
  protected readonly progress: Progress = { segments: new IntList(), includes: new IntList(), errors: 0 };
  private readonly facts: SegmentFacts;
  private conditionStart = 0;
  /** By the number of the segment that follows the directive. */
  private readonly lastIncludes: (LastInclude | null)[] = [];
  private readonly conditionals = new WeakMap<Directive, number>();
  /** By conditional, 1 once its skipped names are stored. */
  private readonly namesStored = new IntList();

  constructor(
    protected readonly workspace: Workspace,
    private readonly interner: Interner,
  ) {
    super();
    this.facts = new SegmentFacts(interner);
  }

  override begin(unit: Preprocessor): void {
    this.unit = unit;
    this.progress.errors = 0;
    this.progress.segments.clear();
    this.progress.includes.clear();
  }

  /** Call once the unit has run. */
  finish(): UnitFacts {
    // A unit that stopped at a limit has left a segment open.
    this.seal();
    return {
      complete: this.progress.errors === 0,
      segments: this.progress.segments.copy(),
      includes: this.progress.includes.copy(),
    };
  }

  override beginSegment(_frame: Frame): HeaderRequest | null | undefined {
    // What an include gave rise to, such as a missing header, belongs to neither segment beside it.
    this.seal();
    return undefined;
  }

  override endSegment(_stop: HeaderRequest | null): void {
    this.seal();
  }

  override enteredFile({ file }: Frame): void {
    this.interner.describe(file);
  }

  override included(directive: Directive | null, name: HeaderName, header: Header | null): void {
    const { file, isSystem: inSystem } = this.unit.reader.frame;
    const isSystem = inSystem || header?.inSystemFolder === true;
    if (directive === null || file.isMain) {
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

  override defined(definition: Definition): void {
    this.facts.definitions.push(this.interner.definition(definition));
  }

  override redefined(definition: Definition, previous: Definition): void {
    this.facts.redefinitions.push(this.interner.definition(definition));
    this.facts.redefinitions.push(this.interner.definition(previous));
  }

  override used(
    kind: UseKind,
    name: Spelling,
    definition: Definition | null,
    site: Location,
    via: Definition | null,
  ): void {
    // `-U` has no place in a file.
    if (kind === UseKind.Undef && this.unit.reader.frame.file.source.origin !== 'source') return;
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
    const { frame } = this.unit.reader;
    const { file } = frame;
    // A header whose guard is defined is passed over, whether or not this unit has read it before.
    if (state === GroupState.Refused && !file.isMain && file.isGuardedBy(directive)) return;
    const conditional = this.conditionalId(file, directive);
    this.facts.branches.push(conditional);
    this.facts.branches.push(state);
    this.facts.branches.push(this.facts.shapeSince(this.conditionStart));
    if (state !== GroupState.Taken) this.skipGroup(frame, directive, state, conditional);
  }

  /** Returns the id of the segment, or 0 if it had no facts. */
  protected seal(): number {
    const id = this.facts.seal(this.unit.reader.frame, this.progress.segments);
    if (id !== 0) this.progress.segments.push(id);
    return id;
  }

  private conditionalId(file: LexedFile, directive: Directive): number {
    if (file.isMain) return this.interner.conditional(file, directive);
    let id = this.conditionals.get(directive);
    if (id === undefined) {
      id = this.interner.conditional(file, directive);
      this.conditionals.set(directive, id);
    }
    return id;
  }

  private skipGroup(
    { file, base }: Frame,
    directive: Directive,
    state: GroupState,
    conditional: number,
  ): void {
    const { macros, spellings } = this.workspace;
    const end = directive.next?.start ?? file.tokens.length - 1;
    // A condition that was never read is as good as skipped.
    forEachName(file, state === GroupState.Passed ? directive.start : directive.end + 1, end, (index) => {
      const name = spellings.nameOf(file.token(index));
      const definition = macros.lookup(name);
      if (definition !== null) this.used(UseKind.Skipped, name, definition, base + index, null);
    });

    if (this.namesStored.get(conditional) !== 0) return;
    this.namesStored.set(conditional, 1);
    if (!isInRoot(this.interner.facts.texts.file.text(this.interner.file(file.source)))) return;
    const names = new Set<Spelling>();
    forEachName(file, directive.end + 1, end, (index) => names.add(spellings.nameOf(file.token(index))));
    this.interner.skippedNames(conditional, names);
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

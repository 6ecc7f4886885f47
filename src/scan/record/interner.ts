// Gives the preprocessor's objects their ids in a worker's `Facts`.

import { ByteList } from '../../base/byte-list.js';
import { hashBytes } from '../../base/hash.js';
import { IntList } from '../../base/int-list.js';
import { stampOf, statOrNothing } from '../../base/stamp.js';
import {
  type Definition,
  type Diagnostic,
  type Directive,
  DirectiveKind,
  type Header,
  type HeaderName,
  isName,
  type LexedFile,
  type SourceFile,
  type Spelling,
  UseKind,
  type Workspace,
} from '../../preprocessor/index.js';
import {
  blankTuple,
  ConditionalField,
  DefinitionField,
  DiagnosticField,
  type Facts,
  IncludeField,
  IncludeKind,
  ORIGINS,
  ReferenceField,
  SegmentField,
  storedPath,
} from '../../store/index.js';
import { codeLinesOf } from './code-lines.js';
import type { ObservedDisk } from './observed-disk.js';

const RECENT_EXPANSIONS = 4096;

const INCLUDE_KINDS: Partial<Record<DirectiveKind, IncludeKind>> = {
  [DirectiveKind.Include]: IncludeKind.Include,
  [DirectiveKind.IncludeNext]: IncludeKind.IncludeNext,
  [DirectiveKind.Import]: IncludeKind.Import,
  [DirectiveKind.ModuleImport]: IncludeKind.HeaderUnit,
};

export class Interner {
  /** May give what `codeLinesOf` would. */
  knownCodeLines: (file: LexedFile) => Uint8Array | undefined = () => undefined;
  // Each by the preprocessor's own id; 0 until it is known.
  private readonly names = new IntList();
  private readonly files = new IntList();
  private readonly definitions = new IntList();
  private readonly spellingTexts = new IntList();
  private described = new IntList();
  private readonly fields = new IntList();
  /** Definition, via and reference: a cache small enough to stay near the processor. */
  private readonly recentExpansions = new Int32Array(RECENT_EXPANSIONS * 3);
  private readonly bytes = new ByteList();
  // Each is filled anew for every fact, so that making one allocates nothing.
  private readonly definitionFields = blankTuple('definition');
  private readonly referenceFields = blankTuple('reference');
  private readonly conditionalFields = blankTuple('conditional');
  private readonly diagnosticFields = blankTuple('diagnostic');
  private readonly includeFields = blankTuple('include');
  private readonly segmentFields = blankTuple('segment');

  constructor(
    readonly facts: Facts,
    private readonly workspace: Workspace,
    private readonly disk: ObservedDisk,
    private readonly root: string,
  ) {}

  name(spelling: Spelling): number {
    let id = this.names.get(spelling);
    if (id === 0) {
      const { pool, starts } = this.workspace.spellings;
      id = this.facts.texts.name.intern(pool.bytes, starts.items[spelling], starts.items[spelling + 1]);
      this.names.set(spelling, id);
    }
    return id;
  }

  /** 0 for the predefined macros and the command line. */
  file(source: SourceFile): number {
    let id = this.files.get(source.id);
    if (id === 0 && source.origin === 'source') {
      id = this.path(source.path);
      this.files.set(source.id, id);
    }
    return id;
  }

  path(realPath: string): number {
    return this.facts.texts.file.internText(storedPath(this.root, realPath));
  }

  text(text: string): number {
    return this.facts.texts.text.internText(text);
  }

  /** Notes what the file holds, the first time that it is read. */
  describe(file: LexedFile): void {
    const { source } = file;
    if (this.described.get(source.id) !== 0) return;
    this.described.set(source.id, 1);
    const hash = this.disk.hashes.get(source);
    if (hash === undefined) return;
    const guard = file.guard === 0 ? null : this.workspace.spellings.text(file.guard);
    const isOnce = ({ kind, start, end }: Directive): boolean =>
      kind === DirectiveKind.Pragma &&
      end === start + 3 &&
      file.text(this.workspace.spellings, start + 2, end) === 'once';
    this.facts.contents.set(this.file(source), {
      size: source.size,
      hash,
      codeLines: this.knownCodeLines(file) ?? codeLinesOf(file),
      guard,
      once: Number(file.directives.some(isOnce)),
      stamp: this.disk.stamps.get(source) ?? null,
    });
  }

  /** The facts depend only on its size, so that alone is hashed of one that is too large to read. */
  private describeResource(source: SourceFile): void {
    if (this.described.get(source.id) !== 0 || source.problem !== null) return;
    const stamp = stampOf(statOrNothing(source.path));
    let bytes: Buffer = Buffer.from(String(source.size));
    try {
      if (source.size <= this.workspace.limits.fileSize) bytes = this.disk.read(source);
    } catch {
      // The preprocessor reports it.
      return;
    }
    const { size } = source;
    this.facts.contents.set(this.file(source), {
      size,
      hash: hashBytes(bytes),
      codeLines: null,
      guard: null,
      once: 0,
      stamp,
    });
  }

  /** Each scan is told of the files that it reads, whatever an earlier one was told. */
  forgetContents(): void {
    this.described = new IntList();
  }

  definition(definition: Definition | null): number {
    if (definition === null) return 0;
    let id = this.definitions.get(definition.id);
    if (id === 0) {
      id = this.newDefinition(definition);
      this.definitions.set(definition.id, id);
    }
    return id;
  }

  /** Spares the work of `definition`, where the id is known already. */
  knowDefinition(definition: Definition, id: number): void {
    this.definitions.set(definition.id, id);
  }

  reference(name: Spelling, kind: UseKind, definition: Definition | null, via: Definition | null): number {
    if (definition === null || kind > UseKind.Nested) return this.newReference(name, kind, definition, via);
    const { recentExpansions: recent } = this;
    const viaId = via?.id ?? 0;
    const slot = ((definition.id + viaId * 37) & (RECENT_EXPANSIONS - 1)) * 3;
    if (recent[slot] !== definition.id || recent[slot + 1] !== viaId) {
      recent[slot] = definition.id;
      recent[slot + 1] = viaId;
      recent[slot + 2] = this.newReference(name, kind, definition, via);
    }
    return recent[slot + 2];
  }

  private newReference(
    name: Spelling,
    kind: UseKind,
    definition: Definition | null,
    via: Definition | null,
  ): number {
    const fields = this.referenceFields;
    fields[ReferenceField.Name] = this.name(name);
    fields[ReferenceField.Kind] = kind;
    fields[ReferenceField.Definition] = this.definition(definition);
    fields[ReferenceField.Via] = this.definition(via);
    return this.facts.tuples.reference.intern(fields, 0, fields.length);
  }

  conditional(file: LexedFile, directive: Directive): number {
    const end = directive.next?.start ?? file.tokens.length - 1;
    this.bytes.clear();
    this.bytes.pushText('#');
    file.appendText(this.bytes, this.workspace.spellings, directive.start + 1, directive.end);
    const fields = this.conditionalFields;
    fields[ConditionalField.File] = this.file(file.source);
    fields[ConditionalField.Line] = file.lineOf(directive.start);
    fields[ConditionalField.EndLine] = file.lineOf(end);
    fields[ConditionalField.ChainLine] = file.lineOf(directive.opener?.start ?? directive.start);
    fields[ConditionalField.Condition] = this.textOfBytes();
    fields[ConditionalField.IsGuard] = Number(file.isGuardedBy(directive));
    fields[ConditionalField.OnlyError] = Number(holdsOnlyErrors(file, directive.end + 1, end));
    fields[ConditionalField.BodyLine] = file.lineOf(directive.end) + 1;
    return this.facts.tuples.conditional.intern(fields, 0, fields.length);
  }

  /** A text of names with a space between. */
  words(names: Iterable<Spelling>): number {
    const { bytes } = this;
    bytes.clear();
    for (const name of names) {
      if (bytes.length > 0) bytes.push(0x20);
      this.workspace.spellings.appendTo(bytes, name);
    }
    return this.textOfBytes();
  }

  diagnostic(diagnostic: Diagnostic): number {
    const { file, offset } = diagnostic;
    const id = this.file(file.source);
    const line = id === 0 ? 0 : file.lineAt(offset);
    const column = id === 0 ? 0 : file.columnAt(offset, line);
    return this.diagnosticAt(id, line, column, diagnostic);
  }

  diagnosticAt(
    file: number,
    line: number,
    column: number,
    { severity, code, message }: Record<'severity' | 'code' | 'message', string>,
  ): number {
    const fields = this.diagnosticFields;
    fields[DiagnosticField.File] = file;
    fields[DiagnosticField.Line] = line;
    fields[DiagnosticField.Col] = column;
    fields[DiagnosticField.Severity] = this.text(severity);
    fields[DiagnosticField.Code] = this.text(code);
    fields[DiagnosticField.Message] = this.text(message);
    return this.facts.tuples.diagnostic.intern(fields, 0, fields.length);
  }

  include(
    file: LexedFile,
    directive: Directive | null,
    name: HeaderName,
    header: Header | null,
    isSystem: boolean,
  ): number {
    if (this.spellingTexts.get(name.id) === 0) this.spellingTexts.set(name.id, this.text(name.text));
    const fields = this.includeFields;
    fields[IncludeField.File] = this.file(file.source);
    fields[IncludeField.Line] = directive === null ? 0 : file.lineOf(directive.start);
    const kind =
      directive === null ? IncludeKind.Forced : (INCLUDE_KINDS[directive.kind] ?? IncludeKind.Embed);
    if (kind === IncludeKind.Embed && header !== null) this.describeResource(header.source);
    fields[IncludeField.Kind] = kind;
    fields[IncludeField.Spelling] = this.spellingTexts.get(name.id);
    fields[IncludeField.Angled] = Number(name.angled);
    fields[IncludeField.Included] = header === null ? 0 : this.file(header.source);
    fields[IncludeField.IsSystem] = Number(isSystem);
    return this.facts.tuples.include.intern(fields, 0, fields.length);
  }

  /** A segment with one list, in the given `SegmentField`, and no other facts. */
  segmentWith(file: number, field: number, list: number): number {
    const fields = this.segmentFields.fill(0);
    fields[SegmentField.File] = file;
    fields[field] = list;
    return this.facts.tuples.segment.intern(fields, 0, fields.length);
  }

  private newDefinition(definition: Definition): number {
    const { fields, bytes } = this;
    const { spellings } = this.workspace;
    const { bodies } = this.workspace.definitions;
    const { text } = definition;
    const file = text === null ? 0 : this.file(text.file.source);
    const offset = text?.file.offsets[text.directive.start + 2] ?? 0;
    const line = file === 0 ? 0 : (text?.file.lineAt(offset) ?? 0);
    const parameters = definition.parameterTexts(spellings);
    bytes.clear();
    text?.file.appendText(bytes, spellings, text.bodyIndex, text.directive.end);

    const fixed = this.definitionFields;
    fixed[DefinitionField.Name] = this.name(definition.name);
    fixed[DefinitionField.Origin] = ORIGINS.indexOf(definition.origin);
    fixed[DefinitionField.File] = file;
    fixed[DefinitionField.Line] = line;
    fixed[DefinitionField.Col] = file === 0 ? 0 : (text?.file.columnAt(offset, line) ?? 0);
    fixed[DefinitionField.Params] = parameters === null ? 0 : this.text(JSON.stringify(parameters));
    fixed[DefinitionField.Body] = this.textOfBytes();
    fixed[DefinitionField.IsGuard] = Number(text?.file.guard === definition.name);
    fields.clear();
    fields.pushRange(fixed, 0, fixed.length);
    const firstMention = fields.length;
    for (let i = definition.bodyStart; i < definition.bodyEnd; i++) {
      if (!isName(bodies.at(i))) continue;
      const name = this.name(spellings.nameOf(bodies.at(i)));
      if (!fields.includes(name, firstMention)) fields.push(name);
    }
    return this.facts.tuples.definition.internList(fields);
  }

  private textOfBytes(): number {
    return this.facts.texts.text.intern(this.bytes.bytes, 0, this.bytes.length);
  }
}

function holdsOnlyErrors(file: LexedFile, start: number, end: number): boolean {
  let index = start;
  while (index < end) {
    const directive = file.directiveAt(index);
    if (directive?.kind !== DirectiveKind.Error) return false;
    index = directive.end + 1;
  }
  return index > start;
}

// Runs the preprocessor on one macro name, with stored definitions in force.

import {
  type Definition,
  type Diagnostic,
  type Frame,
  Kind,
  kindOf,
  Listener,
  Preprocessor,
  type SourceFile,
  type Spelling,
  type Token,
  type UnitOptions,
  type UseKind,
  Workspace,
} from '../../preprocessor/index.js';
import { type MacroDefinition, textOf } from '../facts/macros.js';

export interface Expansion {
  /** Null after an error, or where the result depends on the place, as that of `__LINE__` does. */
  tokens: string[] | null;
  /** The macros that were expanded, in order. */
  expanded: Set<string>;
  /** The names that `##` made. */
  pasted: Set<string>;
}

const OPTIONS: UnitOptions = {
  file: '<value>',
  directory: '/',
  language: { language: 'c', standard: 2023, strict: false },
  predefinitions: {
    macros: '',
    assertions: [],
    implicitInclude: null,
    featureOperators: [],
    characters: { charSigned: true, wcharSigned: true, wcharBits: 32, intBits: 32 },
  },
  macros: [],
  imacros: [],
  includes: [],
  search: { quote: [], angled: [], system: [] },
  warningFlags: ['-w'],
  prefixMaps: [],
};

export class StoredMacroExpander extends Listener {
  override readonly wantsText = true;
  private readonly workspace = new Workspace({ expansionTokens: 200_000 });
  private readonly emptyFile = this.workspace.files.virtual(OPTIONS.file, 'source', Buffer.alloc(0));
  /** By stored id. Each is parsed once, however many expansions need it. */
  private readonly parsed = new Map<number, Definition | null>();
  private inForce: readonly MacroDefinition[] = [];
  private readonly latest = new Map<string, Definition>();
  private result: Expansion = { tokens: [], expanded: new Set(), pasted: new Set() };

  /** @param definitions at most one for each name */
  expand(name: string, definitions: readonly MacroDefinition[]): Expansion {
    const fresh = definitions.filter(({ id }) => !this.parsed.has(id));
    if (fresh.length > 0) this.parse(fresh);
    this.inForce = definitions;
    this.result = { tokens: [], expanded: new Set(), pasted: new Set() };
    this.run(OPTIONS, this.workspace.files.virtual(OPTIONS.file, 'source', Buffer.from(name)));
    return this.result;
  }

  /** As predefined macros, since a workspace lets those of a main file go. */
  private parse(definitions: readonly MacroDefinition[]): void {
    // The comment keeps a final backslash from splicing.
    const macros = definitions
      .map((definition) => `#define ${definition.name}${textOf(definition)} /**/\n`)
      .join('');
    this.inForce = [];
    this.latest.clear();
    this.result = { tokens: [], expanded: new Set(), pasted: new Set() };
    this.run({ ...OPTIONS, predefinitions: { ...OPTIONS.predefinitions, macros } }, this.emptyFile);
    for (const { id, name } of definitions) this.parsed.set(id, this.latest.get(name) ?? null);
  }

  private run(options: UnitOptions, input: SourceFile): void {
    new Preprocessor(this.workspace, options, { answer: () => 0 }, this, input).run();
  }

  /** The frame of the predefined macros ends just before the text begins. */
  override leftFile({ file }: Frame): void {
    if (file.isMain) return;
    for (const { id } of this.inForce) {
      const definition = this.parsed.get(id);
      if (definition) this.workspace.macros.replace(definition.name, definition);
      else this.result.tokens = null;
    }
  }

  override defined(definition: Definition): void {
    if (definition.builtin === null)
      this.latest.set(this.workspace.spellings.text(definition.name), definition);
  }

  override token(token: Token): void {
    if (kindOf(token) !== Kind.Padding) this.result.tokens?.push(this.workspace.spellings.textOf(token));
  }

  override used(_kind: UseKind, name: Spelling, definition: Definition | null): void {
    if (definition?.builtin) this.result.tokens = null;
    this.result.expanded.add(this.workspace.spellings.text(name));
  }

  override pasted(_via: Definition, name: Spelling): void {
    this.result.pasted.add(this.workspace.spellings.text(name));
  }

  override diagnostic({ isError }: Diagnostic): void {
    if (isError) this.result.tokens = null;
  }
}

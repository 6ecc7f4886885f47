// Runs the preprocessor on one macro name, with stored definitions in force.

import {
  type Definition,
  type Diagnostic,
  type Frame,
  Kind,
  kindOf,
  Listener,
  Preprocessor,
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
  /** By stored id. Each is parsed once, however many expansions need it. */
  private readonly parsed = new Map<number, Definition | null>();
  private inForce: readonly MacroDefinition[] = [];
  private readonly latest = new Map<string, Definition>();
  private result: Expansion = { tokens: [], expanded: new Set(), pasted: new Set() };

  /** @param definitions at most one for each name */
  expand(name: string, definitions: readonly MacroDefinition[]): Expansion {
    const fresh = definitions.filter(({ id }) => !this.parsed.has(id));
    if (fresh.length > 0) {
      // The comment keeps a final backslash from splicing.
      this.run(
        fresh.map((definition) => `#define ${definition.name}${textOf(definition)} /**/\n`).join(''),
        [],
      );
      for (const { id, name } of fresh) this.parsed.set(id, this.latest.get(name) ?? null);
    }
    return this.run(name, definitions);
  }

  private run(text: string, inForce: readonly MacroDefinition[]): Expansion {
    this.inForce = inForce;
    this.latest.clear();
    this.result = { tokens: [], expanded: new Set(), pasted: new Set() };
    const input = this.workspace.files.virtual(OPTIONS.file, 'source', Buffer.from(text));
    new Preprocessor(this.workspace, OPTIONS, { answer: () => 0 }, this, input).run();
    return this.result;
  }

  /** The frame of the predefined macros, which are none, ends just before the text begins. */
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

// The declarations of a name in one file, each with the units that have it.

import { getOrAdd } from '../../../base/maps.js';
import { isName, type LexedFile, spellingOf, tokenAt } from '../../../preprocessor/index.js';
import { isWord } from '../constants/tokens.js';
import type { MacroIndex } from '../macro-index.js';
import { Answers, type Sample, samplesOf, type UnitSet } from '../samples.js';
import type { UnitSets } from '../unit-sets.js';
import { type CompiledText, GAP } from './compiled-text.js';
import { type Declarator, declaratorAt, mayBeDeclaredBetween } from './declarators.js';
import { ItemText } from './item-text.js';
import { type Item, type Outline, Outliner } from './outline.js';
import type { ScannedFiles } from './scanned-files.js';

export interface Declaration {
  /** `unknown` stands for any that there may be in text that cannot be read. */
  readonly kind: Declarator['kind'] | 'unknown';
  readonly text: ItemText;
  readonly start: number;
  readonly file: number;
  /** `member` is of a namespace or a class, and `local` of a block or a list of parameters. */
  readonly level: 'file' | 'member' | 'local';
  /** The namespaces and classes around it. */
  readonly path: readonly string[];
  /** Of an enumerator: the name of its enum, and whether that is an `enum class`. */
  readonly enumName?: string;
  readonly isScoped?: boolean;
  /** The lines of its scope, unless that is the file. */
  readonly firstLine: number;
  readonly lastLine: number;
}

export interface Found {
  readonly declaration: Declaration;
  readonly units: UnitSet;
}

interface Wanted {
  /** Given these, the declarations of the items that hold any; else those outside functions. */
  readonly lines?: readonly number[];
  /** Only the items that may hold a typedef or an enum. */
  readonly typesOnly?: boolean;
}

export const UNKNOWN: Declaration = {
  kind: 'unknown',
  text: new ItemText([], [], []),
  start: 0,
  file: 0,
  level: 'file',
  path: [],
  firstLine: 0,
  lastLine: 0,
};

export class FileDeclarations {
  private readonly outliner: Outliner;
  private readonly outlines = new Map<number, Answers<Outline>>();
  private readonly texts = new Map<string, Answers<ItemText>>();
  /** Each target asks for the same. */
  private readonly places = new WeakMap<LexedFile, Map<string, number[]>>();
  private readonly cxxUnits: UnitSet;

  constructor(
    sets: UnitSets,
    private readonly files: ScannedFiles,
    private readonly text: CompiledText,
    private readonly macros: MacroIndex,
  ) {
    this.outliner = new Outliner(text, macros);
    this.cxxUnits = sets.where(({ language }) => language.endsWith('++'));
  }

  outline(file: number, lexed: LexedFile, sample: Sample): Outline {
    return getOrAdd(this.outlines, file, () => new Answers()).get(sample, (own) =>
      this.outliner.outline(file, lexed, own),
    );
  }

  /**
   * Those whose name is written in the file's text.
   * @param units they must all read the file
   */
  written(name: string, file: number, units: UnitSet, { lines, typesOnly }: Wanted): Found[] {
    if (!this.files.mayName(file, name)) return [];
    const lexed = this.files.lexed(file);
    if (lexed === null) return [{ declaration: UNKNOWN, units }];
    const places = this.placesOf(name, lexed);
    if (places.length === 0) return [];
    const partOf = (item: Item, sample: Sample): Item | [] => {
      const { start, end, bodyStart, bodyEnd } = item;
      if (typesOnly && (item.isFunction || !item.declaresTypes)) return [];
      const own = places.filter((at) => start <= at && at < end);
      if (lines !== undefined)
        return lines.some((line) => lexed.lineOf(start) <= line && line <= lexed.lineOf(end - 1)) ? item : [];
      // What stands in a function stays there. So it is with a C struct, unless an enum is defined in it.
      const isClosed = item.isFunction || (!item.declaresTypes && !sample.isIn(this.cxxUnits));
      if (isClosed && own.every((at) => bodyStart < at && at < bodyEnd)) return [];
      return isClosed && item.isFunction ? { ...item, end: bodyStart + 1 } : item;
    };
    const found: Found[] = [];
    for (const sample of samplesOf(units)) {
      const declarations = this.outline(file, lexed, sample)
        .items.filter(({ start, end }) => places.some((at) => start <= at && at < end))
        .flatMap((item) => partOf(item, sample))
        .flatMap((item) =>
          this.declarationsIn(name, file, item, this.textOf(file, lexed, item, sample), sample),
        );
      for (const declaration of declarations) found.push({ declaration, units: units & sample.alike });
    }
    return found;
  }

  /** Those of types and enumerators whose names come out of macros, as in `enum { COLOURS(AS_ENUMERATOR) };`. */
  made(file: number, units: UnitSet): Map<string, Found[]> {
    const byName = new Map<string, Found[]>();
    const lexed = this.files.lexed(file);
    if (lexed === null || !this.outliner.mayMakeNames(lexed, 0, lexed.tokens.length)) return byName;
    for (const sample of samplesOf(units)) {
      const inSample: [string, Declaration][] = [];
      for (const item of this.outline(file, lexed, sample).items) {
        if (
          !item.declaresTypes ||
          item.isFunction ||
          !this.outliner.mayMakeNames(lexed, item.start, item.end)
        )
          continue;
        const text = this.textOf(file, lexed, item, sample);
        for (const name of text.madeWords)
          for (const declaration of this.declarationsIn(name, file, item, text, sample))
            inSample.push([name, declaration]);
      }
      for (const [name, declaration] of inSample)
        getOrAdd(byName, name, () => []).push({ declaration, units: units & sample.alike });
    }
    return byName;
  }

  private declarationsIn(
    name: string,
    file: number,
    item: Item,
    text: ItemText,
    sample: Sample,
  ): Declaration[] {
    const isCxx = sample.isIn(this.cxxUnits);
    const declarations: Declaration[] = [];
    for (let at = text.tokens.indexOf(name); at >= 0; at = text.tokens.indexOf(name, at + 1)) {
      const declarator = declaratorAt(text, at, isCxx);
      const declaration = declarator && placed(declarator, text, file, item, isCxx);
      if (declaration) declarations.push(declaration);
    }
    return declarations;
  }

  /** The tokens that spell a name, less those that are plainly uses, such as the type in `u32 count`. */
  private placesOf(name: string, lexed: LexedFile): number[] {
    const byName = getOrAdd(this.places, lexed, () => new Map<string, number[]>());
    return getOrAdd(byName, name, () =>
      indexesOf(lexed.tokens, this.files.spellings.internText(name)).filter(
        (at) => isName(lexed.token(at)) && this.mayBeDeclaredAt(lexed, at),
      ),
    );
  }

  private mayBeDeclaredAt(lexed: LexedFile, at: number): boolean {
    const textAt = (index: number): string => (index < 0 ? '' : this.text.textAt(lexed, index));
    const isMacro = (index: number): boolean =>
      index >= 0 && isName(lexed.token(index)) && this.macros.named(textAt(index)).length > 0;
    const next = lexed.directiveAt(at + 1) !== null || isMacro(at + 1) ? GAP : textAt(at + 1);
    // `DECLARE_BITMAP(name, 8)`
    const isArgument = textAt(at - 1) === '(' && isMacro(at - 2);
    return mayBeDeclaredBetween(isArgument ? ',' : textAt(at - 1), next);
  }

  private textOf(file: number, lexed: LexedFile, { start, end }: Item, sample: Sample): ItemText {
    return getOrAdd(this.texts, `${file} ${start} ${end}`, () => new Answers()).get(sample, (own) => {
      const run = this.text.run(file, lexed, start, end, own, true);
      const [tokens, lines]: [string[], number[]] = [[], []];
      const made = new Set<string>();
      for (let position = 0; position < run.indexes.length; position++) {
        const index = run.indexes[position];
        const call = this.text.callAt(run, position, own);
        if (index < 0) {
          // Between two statements a gap is part of neither.
          if (tokens.length > 0 && tokens.at(-1) !== ';') tokens.push(GAP);
        } else if (call === null) tokens.push(this.text.textAt(lexed, index));
        else if (call.tokens === null) tokens.push(GAP);
        else {
          for (const token of call.tokens) {
            tokens.push(token);
            made.add(token);
          }
          position = call.end - 1;
        }
        while (lines.length < tokens.length) lines.push(lexed.lineOf(index < 0 ? ~index : index));
      }
      return new ItemText(tokens, lines, [...made].filter(isWord));
    });
  }
}

/** Works out the scope. Null for a member of a C struct, which hides nothing. */
function placed(
  { kind, start, anchor }: Declarator,
  text: ItemText,
  file: number,
  item: Item,
  isCxx: boolean,
): Declaration | null {
  const { tokens, openers, partners, lines } = text;
  const lineOfEnd = (opener: number): number => lines[partners.get(opener) ?? lines.length - 1];
  const classes: string[] = [];
  let scope: Pick<Declaration, 'level' | 'firstLine' | 'lastLine'> | undefined;
  let isInTemplate = false;
  for (let opener = openers[anchor]; opener >= 0; opener = openers[opener]) {
    const brace = tokens[opener] === '{' ? text.braceAt(opener) : null;
    isInTemplate ||= brace?.isTemplate === true;
    if (brace?.kind !== 'class') {
      // A parameter's scope goes on past its parenthesis.
      const lastLine = lineOfEnd(brace === null ? openers[opener] : opener);
      scope = scope?.level === 'local' ? scope : { level: 'local', firstLine: lines[opener], lastLine };
    } else if (isCxx) {
      classes.unshift(...(brace.name < 0 ? [] : [tokens[brace.name]]));
      scope ??= { level: 'member', firstLine: lines[opener], lastLine: lineOfEnd(opener) };
    } else if (kind === 'variable' && scope === undefined) return null;
  }
  const { path = [], firstLine = 0, lastLine = 0 } = item.namespace ?? {};
  scope ??= { level: path.length === 0 ? 'file' : 'member', firstLine, lastLine };
  const name = kind === 'enumerator' ? text.braceAt(tokens.indexOf('{', start)).name : -1;
  return {
    // What a template declares may depend on its arguments.
    kind: isInTemplate ? 'variable' : kind,
    text,
    start,
    file,
    ...scope,
    path: [...path, ...classes],
    enumName: tokens[name],
    isScoped: kind === 'enumerator' && isCxx && /^(class|struct)$/.test(tokens[start + 1]),
  };
}

function indexesOf(tokens: Int32Array, spelling: number): number[] {
  const indexes: number[] = [];
  for (let at = 0; at < tokens.length; at++)
    if (spellingOf(tokenAt(tokens, at)) === spelling) indexes.push(at);
  return indexes;
}

// Turns a whole file into tokens, once. Skipped groups are lexed like any other, since which groups
// are skipped differs from unit to unit; remarks wait as notes until a unit reads that far.

import { IntList, lastAtMost } from '../../base/int-list.js';
import type { Note } from '../diagnostics/catalogue.js';
import type { Dialect } from '../dialect.js';
import { isHash, Known, type Spellings } from '../spellings.js';
import {
  END,
  Flag,
  isIdentifier,
  isPunctuator,
  Kind,
  kindOf,
  makeToken,
  type Spelling,
  spellingOf,
  type Token,
  tokenAt,
  withFlags,
} from '../token.js';
import { TokenList } from '../token-list.js';
import { Char } from './char.js';
import { isBlank } from './characters.js';
import { DIRECTIVE_NAMES, Directive, DirectiveKind, isAvailable, isInclude } from './directive.js';
import { type PlainLines, type PlainLinesHost, plainLines } from './plain-lines.js';
import { TokenScanner } from './scanner.js';
import { SplicedText } from './source-text.js';

export interface Lexed {
  tokens: Int32Array;
  /** The byte offset of each token. */
  offsets: Int32Array;
  lineStarts: Int32Array;
  directives: Directive[];
  notes: Note[];
}

/** An import of a header, or of a name, which may be a macro for one. `import = 1` and `import :part` are plain text. */
const IMPORT_LINE = /^(export\s+)?import(\s*["<]|\s+[A-Za-z_])/;

export class Lexer extends TokenScanner implements PlainLinesHost {
  private readonly importWord = this.spellings.internText('import');
  private readonly exportWord = this.spellings.internText('export');
  private readonly directiveKinds = new Map<Spelling, DirectiveKind>();
  readonly output = new TokenList();
  private readonly lineStarts = new IntList();
  private directives: Directive[] = [];
  private editNotes: Note[] = [];
  private nextEditNote = 0;
  /** Where comments are kept: the index in `output` of the first token of the line. */
  private lineStart = 0;

  /** @param plain takes most lines, and does so faster */
  constructor(
    dialect: Dialect,
    spellings: Spellings,
    private readonly plain: PlainLines | null = hasPlainLines(dialect) ? plainLines() : null,
  ) {
    super(dialect, spellings);
    DIRECTIVE_NAMES.forEach((name, kind) => {
      if (isAvailable(kind, dialect)) this.directiveKinds.set(spellings.internText(name), kind);
    });
  }

  /** @param original a text from `decodeSource` */
  lex(original: Buffer, trigraphs: boolean): Lexed {
    const spliced = new SplicedText(original, trigraphs, this.dialect);
    const { output } = this;
    this.start(spliced.text, spliced);
    this.directives = [];
    this.editNotes = spliced.notes;
    this.nextEditNote = 0;
    output.length = 0;
    // Only this class knows which of those remarks a comment takes back.
    this.allLines(spliced.notes.length === 0 ? this.plain : null);
    output.push(END, spliced.text.length - 1);

    this.findLineStarts(original);
    const notes = this.notes.concat(this.editNotes.slice(this.nextEditNote));
    for (const note of notes) note.offset = note.spliceAt ?? spliced.toOriginal(Math.max(0, note.offset));
    return {
      tokens: output.tokens.slice(0, output.length),
      offsets: originalOffsets(output.provenances.slice(0, output.length), spliced),
      lineStarts: this.lineStarts.copy(),
      directives: this.directives,
      notes,
    };
  }

  /** The tokens of Latin-1 text that stands for the rest of a directive. */
  lexOperands(text: string): Token[] {
    return this.lexFragment(text, () => {
      this.inDirective = true;
      this.restOfLine();
    });
  }

  protected lexFragment(text: string, read: () => void): Token[] {
    this.start(Buffer.from(`${text.replaceAll('\n', ' ')}\n`, 'latin1'));
    this.editNotes = [];
    this.output.length = 0;
    read();
    return Array.from(this.output.tokens.subarray(0, this.output.length)) as Token[];
  }

  private allLines(plain: PlainLines | null): void {
    const { text } = this;
    const asks = this.dialect.lineComments !== 'standard' || text !== this.spliced?.original;
    plain?.begin(this);
    while (this.position < text.length) {
      if (plain !== null) this.position = plain.lex(text, this.position, asks);
      if (this.position < text.length) this.line();
    }
    plain?.end();
  }

  private findLineStarts(text: Buffer): void {
    const { lineStarts, plain } = this;
    lineStarts.clear();
    lineStarts.push(0);
    if (plain !== null) plain.addLineEnds(text, lineStarts);
    else for (let at = 0; at < text.length; at++) if (text[at] === Char.Newline) lineStarts.push(at + 1);
    // No line follows the last newline.
    lineStarts.length--;
  }

  protected line(): void {
    const { text, output } = this;
    const lineStart = this.position;
    this.lineStart = output.length;
    const flags = this.skipSpace();
    // After a comment that is kept, a `#` is not the first token of its line.
    if (output.length > this.lineStart) this.restOfLine(flags);
    else if (text[this.position] !== Char.Newline) {
      const start = this.position;
      const first = this.scan();
      output.push(withFlags(first, Flag.Space | Flag.LineStart), start);
      if (isHash(first) && (start === lineStart || !this.dialect.preprocessed)) this.directive();
      else if (this.dialect.modules && this.beginsImport(first)) this.moduleImport(first, start);
      else this.checkVariadicName(first, start);
      this.restOfLine();
    }
    this.position++;
  }

  protected restOfLine(firstFlags = 0): void {
    const { text, output } = this;
    for (let flags = firstFlags; ; flags = 0) {
      flags |= this.skipSpace();
      const start = this.position;
      if (text[start] === Char.Newline) return;
      const token = this.scan();
      this.checkVariadicName(token, start);
      output.push(withFlags(token, flags), start);
    }
  }

  private beginsImport(first: Token): boolean {
    if (!isIdentifier(first, this.importWord) && !isIdentifier(first, this.exportWord)) return false;
    const { text, position } = this;
    const rest = text.toString('latin1', position, text.indexOf(Char.Newline, position));
    return IMPORT_LINE.test((this.spellings.textOf(first) + rest).replace(/\/\*.*?\*\//g, ' '));
  }

  /** The token just pushed gives its place to the directive, as a `#` does, so the word is pushed again. */
  private moduleImport(first: Token, start: number): void {
    const hash = this.output.length - 1;
    this.output.push(first, start);
    this.directive(hash, DirectiveKind.ModuleImport);
  }

  protected directive(hash = this.output.length - 1, knownKind?: DirectiveKind): void {
    const { text, output } = this;
    this.inDirective = true;
    let kind = knownKind;
    for (let flags = this.skipSpace(); text[this.position] !== Char.Newline; flags = this.skipSpace()) {
      const start = this.position;
      const token =
        kind !== undefined && this.expectsHeader(kind, hash) ? this.scanHeaderName() : this.scan();
      output.push(withFlags(token, flags), start);
      kind ??= this.directiveKind(token);
      if (kind !== DirectiveKind.Define) this.checkVariadicName(token, start);
      // In assembly, `#` also begins a comment, which is passed on as text.
      if (kind === DirectiveKind.Unknown && (this.dialect.assembler || this.dialect.preprocessed)) {
        this.inDirective = false;
        return;
      }
    }
    this.inDirective = false;
    this.addDirective(hash, output.length, kind);
    output.push(END, this.position);
  }

  addDirective(hash: number, end: number, knownKind?: DirectiveKind): void {
    const { output } = this;
    const kind = knownKind ?? (end > hash + 1 ? this.directiveKind(output.at(hash + 1)) : DirectiveKind.Null);
    const directive = new Directive(kind, hash);
    directive.end = end;
    output.tokens[hash] = makeToken(Kind.Directive, this.directives.push(directive) - 1);
  }

  private directiveKind(name: Token): DirectiveKind {
    if (kindOf(name) === Kind.Number && !this.dialect.assembler) return DirectiveKind.LineMarker;
    return this.directiveKinds.get(spellingOf(name)) ?? DirectiveKind.Unknown;
  }

  private expectsHeader(kind: DirectiveKind, hash: number): boolean {
    const { tokens, length } = this.output;
    const last = tokenAt(tokens, length - 1);
    if (kind === DirectiveKind.Embed) return length === hash + 2;
    if (kind === DirectiveKind.ModuleImport) return isIdentifier(last, this.importWord);
    if (isInclude(kind)) return true;
    if (kind === DirectiveKind.Define || !isPunctuator(last, Known.OpenParen)) return false;
    const operator = tokenAt(tokens, length - 2);
    if (isIdentifier(operator, Known.HasEmbed)) return this.dialect.embed !== 'none';
    return (
      !this.dialect.hasIncludeIsMacro &&
      (isIdentifier(operator, Known.HasInclude) || isIdentifier(operator, Known.HasIncludeNext))
    );
  }

  private checkVariadicName(token: Token, offset: number): void {
    if (
      isIdentifier(token, Known.VaArgs) ||
      (isIdentifier(token, Known.VaOpt) && this.dialect.vaOpt !== 'none')
    ) {
      this.note('misplaced-va-args', offset, this.spellings.textOf(token));
    }
  }

  /** Passes blanks and comments within a line; returns the flag for the token after them. */
  private skipSpace(): number {
    const { text } = this;
    let start = this.position;
    let at = start;
    for (;;) {
      const byte = text[at];
      if (byte === Char.Space || byte === Char.Tab) at++;
      else if (byte === Char.Slash) {
        const end = this.commentEnd(at);
        if (end === at) break;
        if (this.dialect.keptComments !== 'none' && this.keepComment(at, end, at > start)) start = end;
        at = end;
      } else if (byte < Char.Space && isBlank(byte)) {
        if (byte !== Char.Null && this.inDirective) this.note('control-space-in-directive', at);
        if (byte === Char.Null && text[at - 1] !== Char.Null) this.note('null-character', at);
        at++;
      } else break;
    }
    this.position = at;
    return at === start ? 0 : Flag.Space;
  }

  /** False where comments are dropped even so: in a directive, unless it is the body of a macro under `-CC`. */
  protected keepComment(start: number, end: number, isSpaced: boolean): boolean {
    const { text, output, lineStart } = this;
    if (this.inDirective && !this.inKeptBody()) return false;
    const bytes = this.inDirective ? asBlockComment(text.subarray(start, end)) : text.subarray(start, end);
    const flags = output.length === lineStart ? Flag.Space | Flag.LineStart : isSpaced ? Flag.Space : 0;
    output.push(makeToken(Kind.Comment, this.spellings.intern(bytes, 0, bytes.length), flags), start);
    return true;
  }

  private inKeptBody(): boolean {
    const { output, lineStart, dialect } = this;
    if (dialect.keptComments !== 'macros' || dialect.traditional || output.length < lineStart + 3)
      return false;
    if (this.directiveKind(output.at(lineStart + 1)) !== DirectiveKind.Define) return false;
    const rest = output.tokens.subarray(lineStart + 3, output.length);
    const hasParameters = rest[0] === makeToken(Kind.Punctuator, Known.OpenParen);
    return !hasParameters || rest.some((token) => isPunctuator(token as Token, Known.CloseParen));
  }

  protected commentEnd(start: number): number {
    const second = this.text[start + 1];
    if (second !== Char.Star && second !== Char.Slash) return start;
    const end = second === Char.Star ? this.blockCommentEnd(start) : this.lineCommentEnd(start);
    if (this.nextEditNote < this.editNotes.length) this.passedOpaque(start, end);
    return end;
  }

  private blockCommentEnd(start: number): number {
    const { text } = this;
    for (
      let slash = text.indexOf(Char.Slash, start + 2);
      slash >= 0;
      slash = text.indexOf(Char.Slash, slash + 1)
    ) {
      if (text[slash - 1] === Char.Star && slash > start + 2) return slash + 1;
      if (text[slash + 1] === Char.Star && text[slash + 2] !== Char.Slash) this.note('nested-comment', slash);
    }
    this.note('unterminated-comment', start);
    return text.length - 1;
  }

  private lineCommentEnd(start: number): number {
    const { text, dialect } = this;
    if (dialect.lineComments === 'none') return start;
    if (dialect.lineComments !== 'standard') {
      const isLimited = dialect.lineComments === 'limited';
      if (isLimited && (this.inDirective || text[start + 2] === Char.Star)) return start;
      if (isLimited || dialect.pedantic)
        this.note(isLimited ? 'line-comment' : 'line-comment-extension', start);
    }
    const end = text.indexOf(Char.Newline, start);
    if (this.isSpliced(start, end)) this.note('multi-line-comment', start);
    return end;
  }

  isPlainComment(start: number, end: number): boolean {
    return this.dialect.lineComments === 'standard' && !this.isSpliced(start, end);
  }

  /** Whether a `//` comment was written on more than one line. */
  private isSpliced(start: number, end: number): boolean {
    const { spliced } = this;
    if (spliced === null) return false;
    const last = lastAtMost(spliced.editEnds, spliced.editEnds.length, end);
    return (
      last >= 0 &&
      spliced.editEnds[last] > start + 1 &&
      spliced.original.subarray(spliced.toOriginal(start + 1), spliced.toOriginal(end)).includes(Char.Newline)
    );
  }

  protected override passedOpaque(start: number, end: number): void {
    for (; this.nextEditNote < this.editNotes.length; this.nextEditNote++) {
      const note = this.editNotes[this.nextEditNote];
      if (note.offset >= end) return;
      if (note.offset < start || note.code === 'splice-at-end' || note.spliceAt !== undefined)
        this.notes.push(note);
    }
  }
}

function hasPlainLines({ traditional, assembler, preprocessed, keptComments, multibyte }: Dialect): boolean {
  return !traditional && !assembler && !preprocessed && keptComments === 'none' && multibyte === null;
}

/** In a macro's result, a `//` comment would hide the rest of the line. */
export function asBlockComment(comment: Buffer): Buffer {
  if (comment[1] === Char.Star) return comment;
  return Buffer.from(`/*${comment.toString('latin1', 2).replace(/\*\/|\/\*/g, '||')}*/`, 'latin1');
}

function originalOffsets(offsets: Int32Array, { editEnds, originalEditEnds }: SplicedText): Int32Array {
  if (editEnds.length === 0) return offsets;
  let edit = 0;
  let removed = 0;
  for (let i = 0; i < offsets.length; i++) {
    for (; edit < editEnds.length && editEnds[edit] <= offsets[i]; edit++) {
      removed = originalEditEnds[edit] - editEnds[edit];
    }
    offsets[i] += removed;
  }
  return offsets;
}

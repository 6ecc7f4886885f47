import { isAscii } from 'node:buffer';
import { ByteList } from '../../base/byte-list.js';
import { type IntList, lastAtMost } from '../../base/int-list.js';
import type { Note } from '../diagnostics/catalogue.js';
import type { Dialect } from '../dialect.js';
import type { SourceFile } from '../files/file-system.js';
import type { Spellings } from '../spellings.js';
import { Flag, hasFlag, Kind, kindOf, type Spelling, spellingOf, type Token, tokenAt } from '../token.js';
import { type Directive, DirectiveKind, isInclude } from './directive.js';
import type { Lexed } from './lexer.js';
import { findGuard } from './outline.js';

const scratch = new ByteList();

/** The tokens of one file in one dialect, shared by every unit that reads it so. */
export class LexedFile {
  readonly tokens: Int32Array;
  readonly offsets: Int32Array;
  readonly directives: Directive[];
  /** In order of offset. */
  readonly notes: Note[];
  /** The macro whose definition makes the whole file a skipped group, or 0. */
  readonly guard: Spelling;
  /** One more than the file has includes. */
  readonly segmentCount: number;
  readonly lineStarts: Int32Array;
  /** Kept only where columns cannot be had from offsets, or where macro bodies are text. */
  readonly keptText: Buffer | null;

  /**
   * @param lexed with its conditionals linked, and its notes in order
   * @param text may be null for a header that would keep none
   */
  constructor(
    readonly source: SourceFile,
    readonly dialect: Dialect,
    lexed: Lexed,
    text: Buffer | null,
    /** Numbers the file's segments among those of all files; -1 for a main file, which is never replayed. */
    readonly firstSegment: number,
  ) {
    this.tokens = lexed.tokens;
    this.offsets = lexed.offsets;
    this.lineStarts = lexed.lineStarts;
    this.directives = lexed.directives;
    this.keptText = text === null || (isAscii(text) && !dialect.traditional) ? null : Buffer.from(text);
    this.notes = lexed.notes;
    this.guard = findGuard(lexed);
    let segments = 1;
    for (const directive of this.directives) if (isInclude(directive.kind)) directive.segment = segments++;
    this.segmentCount = segments;
  }

  get isMain(): boolean {
    return this.firstSegment < 0;
  }

  token(index: number): Token {
    return tokenAt(this.tokens, index);
  }

  /** The directive whose `#` is this token, if it is one. */
  directiveAt(index: number): Directive | null {
    const token = this.token(index);
    return kindOf(token) === Kind.Directive ? this.directives[spellingOf(token)] : null;
  }

  /** The physical line of a token, from 1. */
  lineOf(index: number): number {
    return this.lineAt(this.offsets[index]);
  }

  lineAt(offset: number): number {
    return lastAtMost(this.lineStarts, this.lineStarts.length, offset) + 1;
  }

  /** The same as `lineAt`, and quicker for an offset a little past the start of a known line. */
  lineFrom(knownLine: number, offset: number): number {
    let line = knownLine;
    while (line < this.lineStarts.length && this.lineStarts[line] <= offset) line++;
    return line;
  }

  /** Fills `lines` with those that hold a token. */
  listCodeLines(lines: IntList): void {
    const { tokens, offsets, lineStarts } = this;
    lines.clear();
    // Nothing may follow the loop: see "V8" in docs/architecture.md.
    for (let index = 0, line = 0; index < tokens.length && line < lineStarts.length; index++) {
      if (offsets[index] < lineStarts[line] || kindOf(tokenAt(tokens, index)) === Kind.End) continue;
      line = this.lineFrom(line, offsets[index]);
      lines.push(line);
    }
  }

  /** The offset of a line's first byte; undefined past the last line. */
  startOfLine(line: number): number | undefined {
    return this.lineStarts[line - 1];
  }

  /** Whether a conditional is the guard of the whole file. */
  isGuardedBy(directive: Directive): boolean {
    return this.guard !== 0 && directive === this.directives.find(({ kind }) => kind !== DirectiveKind.Null);
  }

  /** Counts characters from 1; a tab is one. */
  columnAt(offset: number, line: number): number {
    const start = this.lineStarts[line - 1];
    const text = this.keptText;
    if (text === null || isAscii(text.subarray(start, offset))) return offset - start + 1;
    return [...text.toString('utf8', start, offset)].length + 1;
  }

  /** Appends the tokens from `start` up to `end`, with one space wherever the source had any. */
  appendText(output: ByteList, spellings: Spellings, start: number, end: number): void {
    for (let index = start; index < end; index++) {
      const token = this.token(index);
      if (index > start && hasFlag(token, Flag.Space)) output.push(0x20);
      spellings.appendToken(output, token);
    }
  }

  text(spellings: Spellings, start: number, end: number): string {
    scratch.clear();
    this.appendText(scratch, spellings, start, end);
    return scratch.toString();
  }
}

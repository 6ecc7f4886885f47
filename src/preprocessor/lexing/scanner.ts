// Reads one token. The text always ends in a newline, so no loop here checks for its end.

import { hashStep } from '../../base/byte-table.js';
import type { Code, Note } from '../diagnostics/catalogue.js';
import type { Dialect } from '../dialect.js';
import { isOperatorName, Known, type Spellings } from '../spellings.js';
import { Kind, makeToken, type Spelling, type Token } from '../token.js';
import { Char } from './char.js';
import {
  codePointOf,
  delimitedCharacterAt,
  extendedCharacterAt,
  isDigit,
  isValidUcn,
  lowerCase,
  mayStandInIdentifier,
  mayStartIdentifier,
  WORD,
} from './characters.js';
import { multibyteLength } from './multibyte.js';
import { Punctuators } from './punctuators.js';
import type { SplicedText } from './source-text.js';

const RAW_DELIMITER = /^[\w{}[\]#<>%:;.?*+\-/^&|~!=,"']{0,16}\(/;
const LIBRARY_SUFFIX = /^(s|sv|h|min|ms|us|ns|i|il|if|d|y)$/;

export class TokenScanner {
  position = 0;
  notes: Note[] = [];
  /** A raw string may not run past the end of a directive. */
  inDirective = false;
  protected text: Buffer = Buffer.alloc(0);
  protected spliced: SplicedText | null = null;
  readonly punctuators: Punctuators;
  /** Keeps a line of many `<` from being searched once for each. */
  private noGreaterBefore = 0;

  constructor(
    readonly dialect: Dialect,
    readonly spellings: Spellings,
  ) {
    this.punctuators = new Punctuators(dialect, spellings);
  }

  start(text: Buffer, spliced: SplicedText | null = null): void {
    this.text = text;
    this.spliced = spliced;
    this.position = 0;
    this.notes = [];
    this.noGreaterBefore = 0;
    this.inDirective = false;
  }

  /** The token at `position`, which is not white space. */
  scan(): Token {
    const { text, position } = this;
    const byte = text[position];
    if (WORD[byte] !== 0) return isDigit(byte) ? this.number() : this.identifier();
    if (byte === Char.Quote || byte === Char.Apostrophe) return this.literal(position, true);
    if (byte === Char.Dot && isDigit(text[position + 1])) return this.number();
    if (byte === Char.Less && this.opensTemplate()) return this.take(Kind.Punctuator, position + 1);
    const punctuator = this.punctuators.match(text, position);
    if (punctuator !== null) {
      this.position += this.punctuators.length;
      return punctuator;
    }
    const length = this.extendedLetter(position, true);
    if (length > 0) return this.extendedIdentifier(position + length);
    const { multibyte } = this.dialect;
    const wide = multibyte === null ? 0 : multibyteLength(text, position, multibyte);
    if (wide > 0) return this.take(Kind.Other, position + wide);
    const stray = byte >= Char.FirstNonAscii ? extendedCharacterAt(text, position) : null;
    return this.take(Kind.Other, position + (stray?.length ?? 1));
  }

  /** Where a header may be named, `<stdio.h>` is one token and a backslash escapes nothing. */
  scanHeaderName(): Token {
    const { text, position } = this;
    if (text[position] === Char.Quote) return this.literal(position, false);
    if (text[position] !== Char.Less) return this.scan();
    let end = position;
    if (position < this.noGreaterBefore) return this.scan();
    while (text[end] !== Char.Greater && text[end] !== Char.Newline) end++;
    if (text[end] === Char.Greater) return this.take(Kind.HeaderName, end + 1);
    this.noGreaterBefore = end;
    return this.scan();
  }

  /** Takes a name that touches the literal before it as its suffix. */
  suffixEnd(end: number): number {
    let at = end;
    if (this.dialect.userLiterals && !isDigit(this.text[at])) while (WORD[this.text[at]] !== 0) at++;
    return at;
  }

  protected note(code: Code, offset: number, ...args: string[]): void {
    this.notes.push({ code, offset, args });
  }

  /** Called for each comment and raw string, in which splices and trigraphs deserve no remark. */
  protected passedOpaque(_start: number, _end: number): void {}

  protected take(kind: Kind, end: number): Token {
    const start = this.position;
    this.position = end;
    return makeToken(kind, this.spellings.intern(this.text, start, end));
  }

  /** In C++11, `vector<::T>` does not begin with the digraph `<:`. */
  private opensTemplate(): boolean {
    const { text, position } = this;
    if (text[position + 1] !== Char.Colon || text[position + 2] !== Char.Colon) return false;
    return (
      this.dialect.userLiterals && text[position + 3] !== Char.Colon && text[position + 3] !== Char.Greater
    );
  }

  private identifier(): Token {
    const { text, position: start } = this;
    let end = start;
    let hash = 0;
    let byte = text[end];
    do {
      hash = hashStep(hash, byte);
      byte = text[++end];
    } while (WORD[byte] !== 0);

    if (byte === Char.Quote || byte === Char.Apostrophe) {
      const literal = end - start <= 3 ? this.prefixedLiteral(end) : null;
      if (literal !== null) return literal;
    } else if (byte === Char.Dollar || byte === Char.Backslash || byte >= Char.FirstNonAscii) {
      return this.extendedIdentifier(end);
    }
    this.position = end;
    return this.nameToken(this.spellings.internHashed(text, start, end, hash));
  }

  nameToken(name: Spelling): Token {
    const isOperator = name < Known.Count && this.dialect.operatorNames && isOperatorName(name);
    return makeToken(isOperator ? Kind.Punctuator : Kind.Identifier, name);
  }

  private extendedIdentifier(from: number): Token {
    const { text, position: start, spellings } = this;
    let end = from;
    for (let length = 1; length > 0; end += length)
      length = WORD[text[end]] || this.extendedLetter(end, false);
    this.position = end;
    const written = spellings.intern(text, start, end);
    if (!text.subarray(start, end).includes(Char.Backslash)) return this.nameToken(written);
    const name = spellings.text(written).replace(/\\(?:[uN]\{.*?\}|u.{4}|U.{8})/g, (ucn) => {
      const codePoint = codePointOf(ucn);
      return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : ucn;
    });
    spellings.setEscapedName(written, spellings.internText(name));
    return makeToken(Kind.EscapedIdentifier, written);
  }

  /** The length of the `$`, `\u` escape or UTF-8 letter at `at`, or 0 if there is none. */
  private extendedLetter(at: number, isFirst: boolean): number {
    const { text, dialect } = this;
    if (text[at] === Char.Dollar) {
      if (dialect.dollars && dialect.pedantic && !dialect.c99) this.note('dollar-in-identifier', at);
      return Number(dialect.dollars);
    }
    if (!dialect.extendedIdentifiers || (text[at] !== Char.Backslash && text[at] < Char.FirstNonAscii))
      return 0;
    if (dialect.multibyte !== null && dialect.multibyte !== 'utf8' && text[at] !== Char.Backslash) return 0;
    const character = extendedCharacterAt(text, at) ?? delimitedCharacterAt(text, at, dialect);
    if (character === null) return 0;
    const { codePoint, length, escaped } = character;
    const written = text.toString('utf8', at, at + length);
    if (escaped && !isValidUcn(codePoint, dialect.cplusplus)) this.note('invalid-ucn', at, written);
    else if (codePoint === Char.Dollar && dialect.dollars) return length;
    else if (!mayStandInIdentifier(codePoint, dialect)) {
      // C++ reads every character as an escape, so there it cannot become a token of its own.
      if (!escaped && !dialect.cplusplus) return 0;
      this.note('ucn-in-identifier', at, written);
    } else if (isFirst && !mayStartIdentifier(codePoint, dialect))
      this.note('ucn-starts-identifier', at, written);
    return length;
  }

  private number(): Token {
    const { text, dialect } = this;
    let end = this.position + 1;
    for (;;) {
      const byte = text[end];
      let length = 0;
      if (WORD[byte] !== 0 || byte === Char.Dot) length = 1;
      else if (byte === Char.Plus || byte === Char.Minus) length = Number(this.followsExponent(end));
      else if (byte === Char.Apostrophe) length = dialect.digitSeparators ? this.separators(end) : 0;
      else if (byte === Char.Dollar || byte >= Char.Backslash) length = this.extendedLetter(end, false);
      if (length === 0) return this.take(Kind.Number, end);
      end += length;
    }
  }

  private followsExponent(sign: number): boolean {
    const letter = lowerCase(this.text[sign - 1]);
    if (this.text[sign - 2] === Char.Apostrophe && sign - 2 > this.position) return false;
    return letter === Char.LowerE || (letter === Char.LowerP && this.dialect.hexFloats);
  }

  private separators(start: number): number {
    let end = start;
    while (this.text[end] === Char.Apostrophe) end++;
    if (WORD[this.text[end]] === 0) return 0;
    if (end - start > 1) this.note('adjacent-separators', start);
    return end - start;
  }

  private prefixedLiteral(quote: number): Token | null {
    const { text, dialect } = this;
    const isString = text[quote] === Char.Quote;
    const written = text.toString('latin1', this.position, quote);
    const isRaw = isString && dialect.rawStrings && written.endsWith('R');
    const prefix = isRaw ? written.slice(0, -1) : written;
    const isUnicode =
      prefix === 'u' || prefix === 'U' || (prefix === 'u8' && (isString || dialect.utf8Characters));
    if (prefix !== '' && prefix !== 'L' && !(isUnicode && dialect.unicodeLiterals)) return null;
    return isRaw ? this.rawString(quote) : this.literal(quote, true);
  }

  protected literal(quote: number, escapes: boolean): Token {
    const { text } = this;
    const { multibyte } = this.dialect;
    const closer = text[quote];
    let end = quote + 1;
    for (; text[end] !== closer; end++) {
      if (text[end] === Char.Newline) {
        if (!this.dialect.assembler && !this.dialect.traditional)
          this.note('unterminated-literal', this.position, String.fromCharCode(closer));
        return this.take(Kind.Other, end);
      }
      if (text[end] === Char.Backslash && escapes && text[end + 1] !== Char.Newline) end++;
      else if (text[end] === Char.Null) this.note('null-in-literal', this.position);
      else if (multibyte !== null) end += Math.max(0, multibyteLength(text, end, multibyte) - 1);
    }
    return this.take(closer === Char.Quote ? Kind.String : Kind.Character, this.userSuffixEnd(end + 1));
  }

  /**
   * GCC takes `"%"PRId64` as two tokens if the name is a macro, which a lexer shared by all units
   * cannot know. So only `_x` is joined here; any other suffix stays a name that touches its literal.
   */
  private userSuffixEnd(end: number): number {
    const { text, dialect } = this;
    const suffixEnd = this.suffixEnd(end);
    if (
      suffixEnd === end ||
      (text[end] === Char.Underscore && (text[end + 1] !== Char.Underscore || dialect.standardSuffixes))
    )
      return suffixEnd;
    const suffix = text.toString('latin1', end, suffixEnd);
    if (dialect.standardSuffixes && dialect.standard >= 2014 && LIBRARY_SUFFIX.test(suffix)) return suffixEnd;
    this.note('literal-suffix', this.position, suffix);
    return end;
  }

  /** Splices and trigraphs are undone inside a raw string, so it is read from the original text. */
  private rawString(quote: number): Token {
    const { text, spliced, position: start } = this;
    const original = spliced?.original ?? text;
    const open = (spliced?.toOriginal(quote) ?? quote) + 1;
    const delimiter = RAW_DELIMITER.exec(original.toString('latin1', open, open + 17))?.[0].slice(0, -1);
    if (delimiter === undefined) {
      this.note('raw-string-delimiter', start);
      const closer = text.indexOf(Char.Quote, quote + 1);
      return this.take(Kind.Other, closer < 0 ? text.length - 1 : closer + 1);
    }
    const stop = this.inDirective ? text.indexOf(Char.Newline, quote) : text.length - 1;
    const within = original.subarray(0, spliced?.toOriginal(stop) ?? stop);
    const found = within.indexOf(`)${delimiter}"`, open + delimiter.length + 1, 'latin1');
    const close = found + delimiter.length + 2;
    const end = found < 0 ? text.length : (spliced?.fromOriginal(close) ?? close);
    if (end > stop) {
      this.note('unterminated-raw-string', start);
      this.position = stop;
      return makeToken(Kind.Other, Known.Nothing);
    }
    this.passedOpaque(start, end);
    this.position = this.userSuffixEnd(end);
    const parts = [
      text.subarray(start, quote + 1),
      original.subarray(open, close),
      text.subarray(end, this.position),
    ];
    const whole = Buffer.concat(parts);
    return makeToken(Kind.String, this.spellings.intern(whole, 0, whole.length));
  }
}

// The `#` and `##` operators.

import { getOrAdd } from '../../base/maps.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Dialect } from '../dialect.js';
import type { ReplayHooks } from '../hooks/replay-hooks.js';
import { Char } from '../lexing/char.js';
import { WORD } from '../lexing/characters.js';
import type { Lexer } from '../lexing/lexer.js';
import { multibyteLength } from '../lexing/multibyte.js';
import type { Limits } from '../limits.js';
import type { MacroTable } from '../macros/macro-table.js';
import type { Cursor } from '../reading/cursor.js';
import type { Spellings } from '../spellings.js';
import {
  Flag,
  flagsOf,
  foldPadding,
  isSpaced,
  Kind,
  kindOf,
  type Location,
  makeToken,
  SEPARATOR,
  spellingOf,
  type Token,
  withFlags,
} from '../token.js';
import type { TokenList } from '../token-list.js';
import type { Buffers } from './buffers.js';

export interface OperatorNeeds {
  readonly spellings: Spellings;
  readonly macros: MacroTable;
  readonly buffers: Buffers;
  readonly lexer: Lexer;
  readonly dialect: Pick<Dialect, 'assembler' | 'microsoftExtensions' | 'spacedTokens'>;
  readonly limits: Pick<Limits, 'fileSize'>;
  readonly cursor: Cursor;
  readonly report: Reporter;
  readonly replay: Pick<ReplayHooks, 'counterNamed' | 'counterMatters'>;
}

export function stringify(
  unit: OperatorNeeds,
  list: TokenList,
  start: number,
  end: number,
  call: Location,
): Token {
  const { spellings } = unit;
  const { scratch } = unit.buffers;
  scratch.clear();
  scratch.push(Char.Quote);
  let padding = SEPARATOR;
  let backslashes = 0;
  for (let i = start; i < end; i++) {
    const token = list.at(i);
    const kind = kindOf(token);
    if (kind === Kind.Padding) {
      padding = foldPadding(padding, token);
      continue;
    }
    if (scratch.length > 1 && (isSpaced(token, padding) || unit.dialect.spacedTokens))
      scratch.push(Char.Space);
    padding = SEPARATOR;
    if (kind === Kind.String || kind === Kind.Character)
      appendEscaped(unit, spellings.bytes(spellingOf(token)));
    else spellings.appendToken(scratch, token);
    backslashes = kind === Kind.Other && spellings.textOf(token) === '\\' ? backslashes + 1 : 0;
    checkLength(unit, call);
  }
  if (backslashes % 2 === 1) {
    unit.report.at(call, 'stringify-backslash');
    scratch.length--;
  }
  scratch.push(Char.Quote);
  return makeToken(Kind.String, spellings.intern(scratch.bytes, 0, scratch.length));
}

/** Microsoft's `#@`: the string that `#` has made, as a character constant. */
export function charize({ spellings, report }: OperatorNeeds, string: Token, call: Location): Token {
  const content = spellings.textOf(string).slice(1, -1);
  const fits = /^([^']|\\.)$/.test(content);
  if (!fits) report.at(call, 'charize-operand');
  return makeToken(Kind.Character, spellings.internText(`'${fits ? content : ' '}'`));
}

/** A string literal that holds `text`. */
export function quote(unit: OperatorNeeds, text: string): Token {
  // `__FILE__` gives one string over and over.
  if (unit.cursor.frame.file.dialect.multibyte !== null) return makeString(unit, text);
  return getOrAdd(unit.buffers.strings, text, () => makeString(unit, text));
}

function makeString(unit: OperatorNeeds, text: string): Token {
  const { spellings } = unit;
  const { scratch } = unit.buffers;
  scratch.clear();
  scratch.push(Char.Quote);
  appendEscaped(unit, Buffer.from(text));
  scratch.push(Char.Quote);
  return makeToken(Kind.String, spellings.intern(scratch.bytes, 0, scratch.length));
}

function appendEscaped(unit: OperatorNeeds, bytes: Uint8Array): void {
  const { scratch } = unit.buffers;
  const { multibyte } = unit.cursor.frame.file.dialect;
  for (let at = 0; at < bytes.length; at++) {
    const length = multibyte === null ? 0 : multibyteLength(bytes, at, multibyte);
    if (length > 0) {
      scratch.pushRange(bytes, at, at + length);
      at += length - 1;
      continue;
    }
    const byte = bytes[at];
    if (byte === Char.Quote || byte === Char.Backslash || byte === Char.Newline) scratch.push(Char.Backslash);
    scratch.push(byte === Char.Newline ? Char.LowerN : byte);
  }
}

/** The one token that two make, or null after an error. */
export function paste(unit: OperatorNeeds, left: Token, right: Token, at: Location): Token | null {
  const { spellings } = unit;
  const { pastedNames } = unit.buffers;
  const known = pastedNames.find(left, right);
  const joined = known !== 0 ? unit.lexer.nameToken(known) : join(unit, left, right, at);
  const counted = (flagsOf(left) | flagsOf(right)) & Flag.Counted;
  if (counted !== 0) reportCounted(unit, joined);
  if (joined !== null) return withFlags(joined, (flagsOf(left) & Flag.Space) | counted);
  const { assembler, microsoftExtensions } = unit.dialect;
  const code = microsoftExtensions ? 'tolerated-paste' : 'invalid-paste';
  if (!assembler) unit.report.at(at, code, spellings.textOf(left), spellings.textOf(right));
  return null;
}

/** Whether two tokens make a name or a number, whatever the dialect. */
export function joinsAsWord(spellings: Spellings, left: Token, right: Token): boolean {
  return (kindOf(left) === Kind.Number || isWordToken(spellings, left)) && isWordToken(spellings, right);
}

function isWordToken({ pool, starts }: Spellings, token: Token): boolean {
  if (kindOf(token) !== Kind.Identifier && kindOf(token) !== Kind.Number) return false;
  return isWord(pool.bytes, starts.items[spellingOf(token)], starts.items[spellingOf(token) + 1]);
}

function join(unit: OperatorNeeds, left: Token, right: Token, at: Location): Token | null {
  const { spellings } = unit;
  const { scratch, pastedNames } = unit.buffers;
  scratch.clear();
  spellings.appendToken(scratch, left);
  spellings.appendToken(scratch, right);
  checkLength(unit, at);
  if (kindOf(left) !== Kind.Identifier || !isWord(scratch.bytes, 0, scratch.length)) return relex(unit);
  const name = spellings.intern(scratch.bytes, 0, scratch.length);
  pastedNames.keep(left, right, name);
  return unit.lexer.nameToken(name);
}

function isWord(bytes: Uint8Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) if (WORD[bytes[i]] === 0) return false;
  return true;
}

function relex({ lexer, spellings, macros, buffers: { scratch } }: OperatorNeeds): Token | null {
  const { length } = scratch;
  scratch.push(Char.Newline);
  lexer.start(scratch.view());
  const token = lexer.scan();
  if (lexer.position === length) return token;
  const isLiteral = kindOf(token) === Kind.String || kindOf(token) === Kind.Character;
  const hasSuffix =
    isLiteral && !lexer.dialect.standardSuffixes && lexer.suffixEnd(lexer.position) === length;
  // A macro's name is no suffix.
  const isMacro =
    hasSuffix && macros.lookup(spellings.intern(scratch.bytes, lexer.position, length)) !== null;
  return hasSuffix && !isMacro ? makeToken(kindOf(token), spellings.intern(scratch.bytes, 0, length)) : null;
}

function reportCounted({ replay }: OperatorNeeds, joined: Token | null): void {
  if (joined !== null && kindOf(joined) === Kind.Identifier) replay.counterNamed(spellingOf(joined));
  else if (joined === null || kindOf(joined) !== Kind.Number) replay.counterMatters();
}

function checkLength(unit: OperatorNeeds, at: Location): void {
  if (unit.buffers.scratch.length > unit.limits.fileSize) unit.report.stopAtLimit(at, 'fileSize');
}

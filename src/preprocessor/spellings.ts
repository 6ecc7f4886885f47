import type { ByteList } from '../base/byte-list.js';
import { ByteTable } from '../base/byte-table.js';
import type { TableArrays } from '../base/intern-table.js';
import { isPunctuator, Kind, kindOf, MAX_SPELLINGS, type Spelling, spellingOf, type Token } from './token.js';

/** Spellings with fixed ids, in the order of `KNOWN`. */
export enum Known {
  Nothing,
  OpenParen,
  CloseParen,
  Comma,
  Hash,
  HashHash,
  Ellipsis,
  Question,
  Colon,
  Scope,
  Not,
  Complement,
  Plus,
  Minus,
  Star,
  Slash,
  Percent,
  ShiftLeft,
  ShiftRight,
  Less,
  Greater,
  LessEqual,
  GreaterEqual,
  Equal,
  NotEqual,
  BitAnd,
  BitXor,
  BitOr,
  And,
  Or,
  HashDigraph,
  HashHashDigraph,
  Defined,
  True,
  False,
  HasInclude,
  HasIncludeNext,
  HasEmbed,
  VaArgs,
  VaOpt,
  /** C++'s `and` and its kin follow. */
  FirstOperatorName,
  Count = FirstOperatorName + 11,
}

const KNOWN = [
  '',
  ...'( ) , # ## ... ? : :: ! ~ + - * / % << >> < > <= >= == != & ^ | && || %: %:%:'.split(' '),
  ...'defined true false __has_include __has_include_next __has_embed __VA_ARGS__ __VA_OPT__'.split(' '),
  ...'and or not not_eq bitand bitor xor compl and_eq or_eq xor_eq'.split(' '),
];

const NAMED_OPERATORS = [
  Known.And,
  Known.Or,
  Known.Not,
  Known.NotEqual,
  Known.BitAnd,
  Known.BitOr,
  Known.BitXor,
  Known.Complement,
];

export function isOperatorName(spelling: Spelling): boolean {
  return spelling >= Known.FirstOperatorName && spelling < Known.Count;
}

/** The punctuator that a token means, which for `and` is `&&`; `Nothing` for any other kind. */
export function operatorOf(token: Token): Spelling {
  if (kindOf(token) !== Kind.Punctuator) return Known.Nothing;
  const spelling = spellingOf(token);
  return isOperatorName(spelling)
    ? (NAMED_OPERATORS[spelling - Known.FirstOperatorName] ?? spelling)
    : spelling;
}

export function isHash(token: Token): boolean {
  return isPunctuator(token, Known.Hash) || isPunctuator(token, Known.HashDigraph);
}

export function isHashHash(token: Token): boolean {
  return isPunctuator(token, Known.HashHash) || isPunctuator(token, Known.HashHashDigraph);
}

/** The text of every token that one thread has seen. */
export class Spellings extends ByteTable {
  /** Tells this table from any other, for a holder that must not keep it alive. */
  readonly key = Symbol('spellings');
  private readonly escapedNames = new Map<Spelling, Spelling>();
  private readonly followers: ((capacity: number) => void)[] = [];

  /** @param first those of another `Spellings`, which keep their ids */
  constructor(first?: TableArrays<Uint8Array>) {
    super();
    if (first !== undefined) this.restore(first);
    else for (const text of KNOWN) this.internText(text);
  }

  /** The macro name that an identifier stands for: `\u00e9` and `é` are one name. */
  nameOf(token: Token): Spelling {
    const spelling = spellingOf(token);
    return kindOf(token) === Kind.Identifier ? spelling : (this.escapedNames.get(spelling) ?? spelling);
  }

  setEscapedName(written: Spelling, name: Spelling): void {
    this.escapedNames.set(written, name);
  }

  textOf(token: Token): string {
    return this.text(spellingOf(token));
  }

  appendToken(output: ByteList, token: Token): void {
    this.appendTo(output, spellingOf(token));
  }

  /** Keeps an array indexed by spelling long enough, so that reading it needs no check. */
  follow(resize: (capacity: number) => void): void {
    this.followers.push(resize);
    resize(this.capacity);
  }

  protected override grow(): void {
    if (this.count > MAX_SPELLINGS) throw new Error(`more than ${MAX_SPELLINGS} different tokens`);
    super.grow();
    for (const resize of this.followers) resize(this.capacity);
  }
}

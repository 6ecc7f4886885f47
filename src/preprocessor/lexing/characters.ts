import type { Dialect } from '../dialect.js';
import { Char } from './char.js';
import { codePointNamed } from './unicode-names.js';

/** 1 for letters, digits and `_`. */
export const WORD = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(/\w/.test(String.fromCharCode(byte))),
);

export function isDigit(byte: number): boolean {
  return byte >= Char.Zero && byte <= Char.Nine;
}

/** White space within a line. GCC counts a null as such, with a warning. */
export function isBlank(byte: number): boolean {
  return (
    byte === Char.Space ||
    byte === Char.Tab ||
    byte === Char.VerticalTab ||
    byte === Char.FormFeed ||
    byte === Char.Null
  );
}

export function lowerCase(letter: number): number {
  return letter | 0x20;
}

// Annex D of C11, as pairs of first and last. GCC takes these in every standard.
const IDENTIFIER_RANGES = [
  0xa8, 0xa8, 0xaa, 0xaa, 0xad, 0xad, 0xaf, 0xaf, 0xb2, 0xb5, 0xb7, 0xba, 0xbc, 0xbe, 0xc0, 0xd6, 0xd8, 0xf6,
  0xf8, 0x167f, 0x1681, 0x180d, 0x180f, 0x1fff, 0x200b, 0x200d, 0x202a, 0x202e, 0x203f, 0x2040, 0x2054,
  0x2054, 0x2060, 0x218f, 0x2460, 0x24ff, 0x2776, 0x2793, 0x2c00, 0x2dff, 0x2e80, 0x2fff, 0x3004, 0x3007,
  0x3021, 0x302f, 0x3031, 0xd7ff, 0xf900, 0xfdcf, 0xfdf0, 0xfe44, 0xfe47, 0xfffd,
];
const COMBINING_RANGES = [0x300, 0x36f, 0x1dc0, 0x1dff, 0x20d0, 0x20ff, 0xfe20, 0xfe2f];

function within(ranges: number[], codePoint: number): boolean {
  for (let i = 0; i < ranges.length; i += 2)
    if (codePoint >= ranges[i] && codePoint <= ranges[i + 1]) return true;
  return false;
}

// Under -pedantic, C++ takes Unicode's own classes. They stand in for the older list of C99 too.
const CONTINUES = /\p{XID_Continue}/u;
const STARTS = /\p{XID_Start}/u;

function isNarrowed({ pedantic, cplusplus, standard }: Dialect): boolean {
  return pedantic && (cplusplus || standard < 2011);
}

export function mayStandInIdentifier(codePoint: number, dialect: Dialect): boolean {
  if (isNarrowed(dialect)) {
    if (codePoint < 0xa0 || codePoint > 0x10ffff) return false;
    if (!dialect.cplusplus && (codePoint > 0xffff || within(COMBINING_RANGES, codePoint))) return false;
    return CONTINUES.test(String.fromCodePoint(codePoint));
  }
  if (codePoint > 0xffff) return codePoint < 0xf0000 && (codePoint & 0xffff) <= 0xfffd;
  return within(IDENTIFIER_RANGES, codePoint);
}

export function mayStartIdentifier(codePoint: number, dialect: Dialect): boolean {
  if (!isNarrowed(dialect)) return !within(COMBINING_RANGES, codePoint);
  const character = String.fromCodePoint(codePoint);
  return dialect.cplusplus ? STARTS.test(character) : !/\p{Nd}/u.test(character);
}

/** Before C23, C forbids naming the basic characters by number, `$`, `@` and the backquote apart. */
export function isValidUcn(codePoint: number, takesBasic: boolean): boolean {
  if (codePoint >= 0x80000000 || (codePoint >= 0xd800 && codePoint <= 0xdfff)) return false;
  return takesBasic || codePoint >= 0xa0 || codePoint === 0x24 || codePoint === 0x40 || codePoint === 0x60;
}

export interface ExtendedCharacter {
  codePoint: number;
  length: number;
  escaped: boolean;
}

/** The `\u` escape or valid UTF-8 sequence at `at`, if there is one. */
export function extendedCharacterAt(text: Buffer, at: number): ExtendedCharacter | null {
  if (text[at] === Char.Backslash) {
    const ucn = /^\\(u[\da-fA-F]{4}|U[\da-fA-F]{8})/.exec(text.toString('latin1', at, at + 10));
    return (
      ucn && {
        codePoint: Number.parseInt(ucn[1].slice(1), 16),
        length: ucn[0].length,
        escaped: true,
      }
    );
  }
  const length = text[at] >= 0xf0 ? 4 : text[at] >= 0xe0 ? 3 : 2;
  const codePoint = text.toString('utf8', at, at + length).codePointAt(0) ?? 0;
  const valid = text[at] >= 0xc2 && (codePoint !== 0xfffd || text.toString('hex', at, at + 3) === 'efbfbd');
  return valid ? { codePoint, length, escaped: false } : null;
}

/** Of `\u00e9`, `\u{e9}` or `\N{NAME}`. NaN for a name that Unicode does not have. */
export function codePointOf(ucn: string): number {
  const operand = ucn.slice(2).replace(/^\{|\}$/g, '');
  return ucn[1] === 'N' ? codePointNamed(operand) : Number.parseInt(operand, 16);
}

/** The `\u{e9}` or `\N{NAME}` at `at`, where the dialect takes one as a letter. */
export function delimitedCharacterAt(text: Buffer, at: number, dialect: Dialect): ExtendedCharacter | null {
  if (text[at] !== Char.Backslash || !dialect.delimitedNames) return null;
  const [ucn] = /^\\(?:u\{[\da-fA-F]+\}|N\{[A-Z\d -]+\})/.exec(text.toString('latin1', at, at + 100)) ?? [];
  if (ucn === undefined || (ucn[1] === 'N' && !dialect.namedNames)) return null;
  const codePoint = codePointOf(ucn);
  return Number.isNaN(codePoint) ? null : { codePoint, length: ucn.length, escaped: true };
}

// Encodings in which a later byte of a character can look like a backslash or a quote.

import type { Multibyte } from '../options.js';
import { Char } from './char.js';

const ESCAPE = 0x1b;
const UPPER_B = 0x42;

/** The bytes of the character at `at` if it has several, else 0. In ISO-2022-JP it is a whole shifted run. */
export function multibyteLength(text: Uint8Array, at: number, encoding: Multibyte): number {
  const first = text[at];
  const second = text[at + 1];
  switch (encoding) {
    case 'sjis': {
      const leads = (first >= 0x81 && first <= 0x9f) || (first >= 0xe0 && first <= 0xfc);
      return leads && second >= 0x40 && second !== 0x7f && second <= 0xfc ? 2 : 0;
    }
    case 'big5':
      return first >= 0x81 && first < 0xff && ((second >= 0x40 && second < 0x7f) || second >= 0xa1) ? 2 : 0;
    case 'euc':
      return (first >= 0xa1 || first === 0x8e) && second >= 0xa1 ? 2 : 0;
    case 'jis':
      return first === ESCAPE && second === Char.Dollar ? shiftedLength(text, at) : 0;
    default:
      return 0;
  }
}

function shiftedLength(text: Uint8Array, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== ESCAPE && text[at] !== Char.Newline) at++;
  return text[at] === ESCAPE && text[at + 1] === Char.OpenParen && text[at + 2] === UPPER_B
    ? at + 3 - start
    : 0;
}

/** Only a walk from the start of the line can tell. */
export function isInsideCharacter(text: Buffer, offset: number, encoding: Multibyte): boolean {
  let at = text.lastIndexOf(Char.Newline, offset) + 1;
  while (at < offset) at += multibyteLength(text, at, encoding) || 1;
  return at > offset;
}

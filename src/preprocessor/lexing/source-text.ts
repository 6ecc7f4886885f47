// Translation phases 1 and 2: the encoding, line ends, trigraphs and splices.

import { ByteList } from '../../base/byte-list.js';
import { iconv } from '../../base/iconv.js';
import { lastAtMost } from '../../base/int-list.js';
import type { Note } from '../diagnostics/catalogue.js';
import type { Dialect } from '../dialect.js';
import type { Multibyte } from '../options.js';
import { Char } from './char.js';
import { isBlank } from './characters.js';
import { isInsideCharacter } from './multibyte.js';

const TRIGRAPHS: Record<string, string> = {
  '=': '#',
  '(': '[',
  '/': '\\',
  ')': ']',
  "'": '^',
  '<': '{',
  '!': '|',
  '>': '}',
  '-': '~',
};

const DIGRAPHS: Record<string, string> = { '<:': '[', ':>': ']', '<%': '{', '%>': '}', '%:': '#' };

function endsLine(text: Buffer, from: number): boolean {
  let at = from;
  while (isBlank(text[at])) at++;
  return text[at] === Char.Newline;
}

/** UTF-8 or raw bytes, with no byte-order mark, and every line ended by one newline. */
export function decodeSource(bytes: Buffer, charset: string | null): Buffer {
  const mark = bytes.length >= 2 ? bytes.readUInt16BE(0) : 0;
  const encoding = charset ?? (mark === 0xfffe || mark === 0xfeff ? 'utf-16' : 'utf-8');
  let text = /^utf-?8$/i.test(encoding) ? bytes : Buffer.from(iconv().decode(bytes, encoding));
  if (text[0] === 0xef && text[1] === 0xbb && text[2] === 0xbf) text = text.subarray(3);
  if (text.includes(Char.Return))
    text = Buffer.from(text.toString('latin1').replace(/\r\n?/g, '\n'), 'latin1');
  return text[text.length - 1] === Char.Newline ? text : Buffer.concat([text, Buffer.of(Char.Newline)]);
}

export function hasMoreNulls(text: Buffer, most: number): boolean {
  let count = 0;
  for (let at = text.indexOf(Char.Null); at >= 0 && count <= most; at = text.indexOf(Char.Null, at + 1))
    count++;
  return count > most;
}

const edited = new ByteList();

/** Valid until the next call. Each new buffer would bring the next full collection nearer. */
function copyOf(text: Buffer): Buffer {
  edited.clear();
  edited.reserve(text.length);
  return edited.bytes.subarray(0, text.copy(edited.bytes));
}

/** A text with its splices removed and its trigraphs replaced, and the way back to the original. */
export class SplicedText {
  /** Valid until another is made. */
  readonly text: Buffer;
  /** Remarks on the edits, at offsets in `text`. Most do not hold inside a comment or raw string. */
  readonly notes: Note[] = [];
  /** For each edit, the offset just after it in `text`, and the same place in `original`. */
  readonly editEnds: number[] = [];
  readonly originalEditEnds: number[] = [];

  constructor(
    readonly original: Buffer,
    trigraphs: boolean,
    { preprocessed, multibyte, earlyDigraphs }: Dialect,
  ) {
    this.text = preprocessed ? original : this.applyEdits(trigraphs, earlyDigraphs, multibyte);
  }

  toOriginal(offset: number): number {
    const edit = lastAtMost(this.editEnds, this.editEnds.length, offset);
    return edit < 0 ? offset : offset - this.editEnds[edit] + this.originalEditEnds[edit];
  }

  fromOriginal(offset: number): number {
    const edit = lastAtMost(this.originalEditEnds, this.editEnds.length, offset);
    return edit < 0 ? offset : offset - this.originalEditEnds[edit] + this.editEnds[edit];
  }

  private applyEdits(trigraphs: boolean, digraphs: boolean, multibyte: Multibyte | null): Buffer {
    const { original } = this;
    let output: Buffer | undefined;
    let copied = 0;
    let length = 0;
    const replace = (start: number, end: number, replacement: string): void => {
      output ??= copyOf(original);
      output.copyWithin(length, copied, start);
      length += start - copied;
      if (replacement !== '') output[length++] = replacement.charCodeAt(0);
      copied = end;
      this.editEnds.push(length);
      this.originalEditEnds.push(end);
    };
    const spliceAfter = (start: number, afterBackslash: number): boolean => {
      let end = afterBackslash;
      while (isBlank(original[end])) end++;
      if (original[end] !== Char.Newline) return false;
      if (multibyte !== null && isInsideCharacter(original, start, multibyte)) return false;
      const offset = length + start - copied;
      if (end > afterBackslash)
        this.notes.push({ code: 'space-after-backslash', offset: offset - 1, args: [] });
      const isLast = end + 1 === original.length;
      if (isLast) this.notes.push({ code: 'splice-at-end', offset: offset - 1, args: [] });
      replace(start, isLast ? end : end + 1, '');
      return true;
    };

    // A dialect with early digraphs has no trigraphs.
    if (digraphs) {
      for (const { 0: found, index } of original.toString('latin1').matchAll(/<[:%]|%[:>]|:>|\\/g)) {
        if (found === '\\') spliceAfter(index, index + 1);
        else replace(index, index + 2, DIGRAPHS[found]);
      }
    }
    let backslash = digraphs ? -1 : original.indexOf(Char.Backslash);
    let question = digraphs ? -1 : original.indexOf('??');
    while (backslash >= 0 || question >= 0) {
      if (question < 0 || (backslash >= 0 && backslash < question)) {
        if (original[backslash + 1] <= Char.Space) spliceAfter(backslash, backslash + 1);
        backslash = original.indexOf(Char.Backslash, backslash + 1);
        continue;
      }
      const third = String.fromCharCode(original[question + 2]);
      const meaning = TRIGRAPHS[third];
      if (meaning !== undefined) {
        const code = trigraphs ? 'trigraph-converted' : 'trigraph-ignored';
        const spliceAt = meaning === '\\' && endsLine(original, question + 3) ? question : undefined;
        this.notes.push({
          code,
          offset: length + question - copied,
          args: [`??${third}`, meaning],
          spliceAt,
        });
        const spliced = trigraphs && meaning === '\\' && spliceAfter(question, question + 3);
        if (trigraphs && !spliced) replace(question, question + 3, meaning);
      }
      question = original.indexOf('??', question + 1);
    }
    if (output === undefined) return original;
    return output.copyWithin(length, copied).subarray(0, length + original.length - copied);
  }
}

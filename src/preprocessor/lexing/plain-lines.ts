// Runs wasm/plain-lines.ts, which lexes the lines that need no care. It only saves time: where WebAssembly is not
// to be had, the lexer takes every line itself, and gives the same tokens.

import { readFileSync } from 'node:fs';
import type { IntList } from '../../base/int-list.js';
import { packageFile } from '../../package-files.js';
import { Known, type Spellings } from '../spellings.js';
import { END, Flag, Kind, makeToken, type Spelling } from '../token.js';
import type { TokenList } from '../token-list.js';
import { Char } from './char.js';
import type { Punctuators } from './punctuators.js';

/** What the lexer does for the loop. */
export interface PlainLinesHost {
  readonly spellings: Spellings;
  readonly punctuators: Punctuators;
  readonly output: TokenList;
  /** Whether a `//` comment earns no remark. */
  isPlainComment(start: number, end: number): boolean;
  /** @param hash and `end` are the indexes in `output` of its first and last tokens */
  addDirective(hash: number, end: number): void;
}

type Table = 'text' | 'tokens' | 'offsets' | 'directives' | 'nextStates' | 'punctuators';

interface Exports extends Record<Table | 'WINDOW' | 'tokenCount' | 'directiveCount', { value: number }> {
  memory: { buffer: ArrayBuffer };
  useTokens(space: Flag, lineStart: Flag, end: number, hash: number, include: number, next: number): void;
  lexLines(start: number, end: number, base: number, asks: boolean): number;
  findLineEnds(end: number, base: number): number;
}

/** Node's types leave it to those of browsers. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

/** By the loop's `Shape`. */
const SHAPES = [Kind.Identifier, Kind.Number, Kind.Character, Kind.String, Kind.HeaderName];

/** The other known words are operators in C++, or ask for a header's name, or earn a remark. */
const PLAIN_KNOWN = [Known.Defined, Known.True, Known.False];

/** In some dialect, each changes how the rest of its line is read. */
const SPECIAL_WORDS = ['import', 'export', 'embed'];

/** Between texts, when nothing asks for one. */
const NO_HOST = {} as PlainLinesHost;

export class PlainLines {
  private readonly wasm: Exports;
  private readonly window: Uint8Array;
  private readonly tokens: Int32Array;
  private readonly offsets: Int32Array;
  private readonly directives: Int32Array;
  private host = NO_HOST;
  /** What the loop's tables were made for. */
  private punctuators: Punctuators | null = null;
  private spellingsKey: symbol | null = null;
  private specialWords: Spelling[] = [];
  /** The part of the text that `window` holds. */
  private windowStart = 0;
  private windowEnd = 0;

  constructor() {
    const module = new WebAssembly.Module(readFileSync(packageFile('dist/plain-lines.wasm')));
    const imports = {
      tokenOf: this.tokenOf.bind(this),
      isPlainComment: (start: number, end: number) =>
        this.host.isPlainComment(this.windowStart + start, this.windowStart + end),
    };
    this.wasm = new WebAssembly.Instance(module, { 'plain-lines': imports }).exports;
    const { memory, WINDOW, text, tokens, offsets, directives } = this.wasm;
    this.window = new Uint8Array(memory.buffer, text.value, WINDOW.value);
    this.tokens = new Int32Array(memory.buffer, tokens.value, WINDOW.value);
    this.offsets = new Int32Array(memory.buffer, offsets.value, WINDOW.value);
    this.directives = new Int32Array(memory.buffer, directives.value, WINDOW.value);
  }

  /** Before each text. */
  begin(host: PlainLinesHost): void {
    const { wasm } = this;
    const { spellings, punctuators } = host;
    this.host = host;
    this.windowEnd = 0;
    if (punctuators !== this.punctuators) {
      new Uint8Array(wasm.memory.buffer).set(punctuators.next, wasm.nextStates.value);
      new Int32Array(wasm.memory.buffer, wasm.punctuators.value).set(punctuators.accepts);
      this.punctuators = punctuators;
    }
    if (spellings.key !== this.spellingsKey) {
      const name = (text: string): number => makeToken(Kind.Identifier, spellings.internText(text));
      const hash = makeToken(Kind.Punctuator, Known.Hash);
      wasm.useTokens(Flag.Space, Flag.LineStart, END, hash, name('include'), name('include_next'));
      this.specialWords = SPECIAL_WORDS.map((word) => spellings.internText(word));
      this.spellingsKey = spellings.key;
    }
  }

  /** Lets go of the host, which holds a whole workspace. */
  end(): void {
    this.host = NO_HOST;
  }

  /**
   * Takes the lines from `start` on while they are plain, and returns where it has stopped. That may also be where
   * its window ends.
   * @param asks false if every `//` comment is plain
   */
  lex(text: Buffer, start: number, asks: boolean): number {
    if (start >= this.windowEnd) this.fillWindow(text, start);
    const { wasm, host, directives, windowStart } = this;
    const stop =
      windowStart + wasm.lexLines(start - windowStart, this.windowEnd - windowStart, windowStart, asks);
    const first = host.output.length;
    const count = wasm.tokenCount.value;
    host.output.append(this.tokens.subarray(0, count), this.offsets.subarray(0, count));
    for (let at = 0, end = wasm.directiveCount.value * 2; at < end; at += 2)
      host.addDirective(first + directives[at], first + directives[at + 1]);
    return stop;
  }

  /** Adds where each line of the text ends, just past its newline. */
  addLineEnds(text: Buffer, ends: IntList): void {
    const { window } = this;
    this.windowEnd = 0;
    for (let start = 0; start < text.length; start += window.length) {
      const length = text.copy(window, 0, start);
      ends.append(this.offsets.subarray(0, this.wasm.findLineEnds(length, start)));
    }
  }

  /** With whole lines. It stays empty if the first is too long. */
  private fillWindow(text: Buffer, start: number): void {
    const length = text.copy(this.window, 0, start);
    this.windowStart = start;
    this.windowEnd = start + this.window.lastIndexOf(Char.Newline, length - 1) + 1;
  }

  /** The loop keeps the answer for all dialects, so a word that any of them treats apart gets none. */
  private tokenOf(shape: number, start: number, end: number, hash: number): number {
    const spelling = this.host.spellings.internHashed(this.window, start, end, hash);
    const isSpecial =
      spelling < Known.Count ? !PLAIN_KNOWN.includes(spelling) : this.specialWords.includes(spelling);
    return isSpecial ? 0 : makeToken(SHAPES[shape], spelling);
  }
}

let shared: PlainLines | null | undefined;

/** One serves a thread, since each reserves gigabytes of addresses. Null under `--jitless`, or a low `ulimit -v`. */
export function plainLines(): PlainLines | null {
  if (shared === undefined) {
    try {
      shared = new PlainLines();
    } catch {
      shared = null;
    }
  }
  return shared;
}

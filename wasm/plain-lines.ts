// The lexer's inner loop, in AssemblyScript. WebAssembly is quick from its first call, where JavaScript must wait for V8.
//
// It takes only *plain* lines: those that every dialect cuts at the same places, and that earn no remark. At any other it
// stops, and the lexer proper takes that line. src/preprocessor/lexing/plain-lines.ts is the other half.
//
//     #define MASK (1u << 4) /* low */        plain
//     x = L"wide" + 1e+9 + 1'000;             three reasons why it is not

import { Char } from '../src/preprocessor/lexing/char';

/** The token for some bytes of `text`, or 0 if it makes its line no plain one. */
declare function tokenOf(shape: Shape, start: i32, end: i32, hash: i32): i32;
/** Whether the `//` comment that has these bytes earns no remark. */
declare function isPlainComment(start: i32, end: i32): boolean;

/** As `SHAPES` lists them in the other half. */
enum Shape {
  Name,
  Number,
  Character,
  String,
  HeaderName,
}

// The memory never grows, since that would detach the other half's arrays. A longer text is taken a window at a time.
export const WINDOW = 1 << 16;
const VECTOR = 16;
const PUNCTUATOR_STATES = 96;

/** Whole lines. A search may read one vector past their end. */
export const text = memory.data(WINDOW + VECTOR, VECTOR);
/** A token takes at least a byte, and the `end` of a directive has its newline. So these cannot overflow. */
export const tokens = memory.data(WINDOW * 4, 4);
export const offsets = memory.data(WINDOW * 4, 4);
/** For each directive, the indexes of its `#` and of its `end`. */
export const directives = memory.data(WINDOW * 4, 4);
/** The trie of `Punctuators`. */
export const nextStates = memory.data(PUNCTUATOR_STATES * 256);
export const punctuators = memory.data(PUNCTUATOR_STATES * 4, 4);

// The words that came last, each with its token, so that few need a call of `tokenOf`. A slot fills a line of the
// processor's cache: a stamp of the length and the `era`, the token, and the bytes.
const SLOT_BITS = 14;
const SLOTS = 1 << SLOT_BITS;
const SLOT_BYTES = 64;
const LONGEST_WORD = SLOT_BYTES - 8;
const words = memory.data(SLOTS * SLOT_BYTES, SLOT_BYTES);
const MIXER: u64 = ((0x9e3779b9 as u64) << 32) | 0x7f4a7c15;
/** It goes up by more than any word's length, so that no stamp of an earlier table of spellings fits. */
let era = 0;

// What the other half makes its tokens of.
let spaceFlag = 0;
let lineStartFlag = 0;
let endToken = 0;
let hashToken = 0;
let includeToken = 0;
let includeNextToken = 0;

let position = 0;
let textEnd = 0;
let asksOfComments = false;
export let tokenCount = 0;
export let directiveCount = 0;

/** Forgets all words, since the ids of spellings are others from now on. */
export function useTokens(space: i32, lineStart: i32, end: i32, hash: i32, include: i32, next: i32): void {
  spaceFlag = space;
  lineStartFlag = lineStart;
  endToken = end;
  hashToken = hash;
  includeToken = include;
  includeNextToken = next;
  era += SLOT_BYTES;
  if (era === 0) memory.fill(words, 0, SLOTS * SLOT_BYTES);
}

/**
 * Lexes from `start` up to the first line that is not plain, and returns where that begins; else `end`.
 * @param base is added to each offset
 * @param asks false if every `//` comment is plain
 */
export function lexLines(start: i32, end: i32, base: i32, asks: boolean): i32 {
  position = start;
  textEnd = end;
  asksOfComments = asks;
  tokenCount = 0;
  directiveCount = 0;
  while (position < end) {
    const lineStart = position;
    const tokensBefore = tokenCount;
    if (!line(base)) {
      tokenCount = tokensBefore;
      return lineStart;
    }
    position++;
  }
  return end;
}

/** Puts into `offsets` where each line ends, just past its newline, and returns how many there are. */
export function findLineEnds(end: i32, base: i32): i32 {
  let count = 0;
  for (let at = 0; at < end; at += VECTOR) {
    for (let found = matchesAt(at, Char.Newline); found !== 0; found &= found - 1) {
      const newline = at + ctz(found);
      if (newline < end) store<i32>(offsets + count++ * 4, base + newline + 1);
    }
  }
  return count;
}

function line(base: i32): boolean {
  const first = tokenCount;
  let isDirective = false;
  let expectsHeader = false;
  for (;;) {
    const spaceStart = position;
    if (!skipSpace()) return false;
    const start = position;
    if (byteAt(start) === Char.Newline) break;
    const token = scan(expectsHeader);
    if (token === 0) return false;
    let flags = start > spaceStart ? spaceFlag : 0;
    if (tokenCount === first) {
      // It may be the digraph `%:`.
      if (byteAt(start) === Char.Percent) return false;
      flags = spaceFlag | lineStartFlag;
      isDirective = token === hashToken;
    } else if (isDirective && tokenCount === first + 1)
      expectsHeader = token === includeToken || token === includeNextToken;
    push(token | flags, base + start);
  }
  if (isDirective) {
    store<i32>(directives + directiveCount * 8, first);
    store<i32>(directives + directiveCount++ * 8, tokenCount, 4);
    push(endToken, base + position);
  }
  return true;
}

function push(token: i32, offset: i32): void {
  store<i32>(tokens + tokenCount * 4, token);
  store<i32>(offsets + tokenCount++ * 4, offset);
}

/** Passes blanks and comments. False at a comment that is not plain. */
function skipSpace(): boolean {
  let at = position;
  for (;;) {
    const byte = byteAt(at);
    if (byte === Char.Space || byte === Char.Tab) at++;
    else if (byte !== Char.Slash) break;
    else if (byteAt(at + 1) === Char.Star) {
      at = blockCommentEnd(at);
      if (at < 0) return false;
    } else if (byteAt(at + 1) === Char.Slash) {
      const end = find(Char.Newline, at);
      if (asksOfComments && !isPlainComment(at, end)) return false;
      at = end;
    } else break;
  }
  position = at;
  return true;
}

/** -1 if it holds another `/*`, or does not end in the window. */
function blockCommentEnd(start: i32): i32 {
  for (let slash = find(Char.Slash, start + 2); slash < textEnd; slash = find(Char.Slash, slash + 1)) {
    if (byteAt(slash - 1) === Char.Star && slash > start + 2) return slash + 1;
    if (byteAt(slash + 1) === Char.Star) break;
  }
  return -1;
}

/** The token at `position`, or 0 if it is not plain. */
function scan(expectsHeader: boolean): i32 {
  const byte = byteAt(position);
  if (isDigit(byte) || (byte === Char.Dot && isDigit(byteAt(position + 1)))) return number();
  if (isWordByte(byte)) return name();
  if (byte === Char.Quote) return literal(Shape.String, Char.Quote, !expectsHeader);
  if (byte === Char.Apostrophe) return literal(Shape.Character, Char.Apostrophe, true);
  if (byte !== Char.Less) return punctuator();
  if (expectsHeader) return literal(Shape.HeaderName, Char.Greater, false);
  // In C++11, `vector<::T>` does not begin with the digraph `<:`.
  return byteAt(position + 1) === Char.Colon ? 0 : punctuator();
}

function name(): i32 {
  const end = wordEnd(position);
  return mayContinueWord(byteAt(end)) ? 0 : take(Shape.Name, end);
}

function number(): i32 {
  let end = wordEnd(position + 1);
  while (byteAt(end) === Char.Dot) end = wordEnd(end + 1);
  const next = byteAt(end);
  const last = lowerCase(byteAt(end - 1));
  const isExponent =
    (next === Char.Plus || next === Char.Minus) && (last === Char.LowerE || last === Char.LowerP);
  return isExponent || mayContinueWord(next) ? 0 : take(Shape.Number, end);
}

function literal(shape: Shape, closer: i32, escapes: boolean): i32 {
  let end = position + 1;
  for (; byteAt(end) !== closer; end++) {
    if (escapes && byteAt(end) === Char.Backslash) end++;
    if (byteAt(end) === Char.Newline || byteAt(end) === Char.Null) return 0;
  }
  // A name that touches it may be its suffix.
  return isWordByte(byteAt(end + 1)) ? 0 : take(shape, end + 1);
}

/** The longest. The newline stops the walk. */
function punctuator(): i32 {
  let token = 0;
  let at = position;
  for (let state = stateAfter(0, byteAt(at)); state !== 0; state = stateAfter(state, byteAt(at))) {
    at++;
    const accepted = load<i32>(punctuators + state * 4);
    if (accepted === 0) continue;
    token = accepted;
    position = at;
  }
  return token;
}

function stateAfter(state: i32, byte: i32): i32 {
  return load<u8>(nextStates + state * 256 + byte);
}

function take(shape: Shape, end: i32): i32 {
  const start = position;
  const length = end - start;
  position = end;
  if (length > LONGEST_WORD) return tokenOf(shape, start, end, hashOf(start, end));
  const slot = slotOf(start, length);
  if (load<i32>(slot) === era + length && areEqual(slot + 8, text + start, length)) return load<i32>(slot, 4);
  const token = tokenOf(shape, start, end, hashOf(start, end));
  store<i32>(slot, era + length);
  store<i32>(slot, token, 4);
  for (let i = 0; i < length; i += 8) store<i64>(slot + i, load<i64>(text + start + i), 8);
  return token;
}

/** By a word's first and last 8 bytes. A loop over them all would end where the processor does not expect it. */
function slotOf(start: i32, length: i32): usize {
  const head = load<u64>(text + start) << (max(8 - length, 0) * 8);
  const tail = load<u64>(text + start + max(length - 8, 0)) << (max(8 - length, 0) * 8);
  const mixed = ((head * MIXER) ^ rotl<u64>(tail, 29) ^ length) * MIXER;
  return words + ((mixed >>> (64 - SLOT_BITS)) as i32) * SLOT_BYTES;
}

/** What `hashStep` of src/base/byte-table.ts gives. */
function hashOf(start: i32, end: i32): i32 {
  let hash = 0;
  for (let at = start; at < end; at++) hash = (hash ^ byteAt(at)) * 0x01000193;
  return hash;
}

function areEqual(a: usize, b: usize, length: i32): boolean {
  for (let i = 0; i < length; i += VECTOR) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(a + i), v128.load(b + i)));
    if (differing !== 0) return i + ctz(differing) >= length;
  }
  return true;
}

/** The first byte from `start` on that is no letter, digit or `_`. */
function wordEnd(start: i32): i32 {
  let at = start;
  let length = VECTOR;
  for (; length === VECTOR; at += length) {
    const bytes = v128.load(text + at);
    const letters = inRange(v128.or(bytes, i8x16.splat(0x20)), Char.LowerA, 26);
    const underscores = i8x16.eq(bytes, i8x16.splat(Char.Underscore as i8));
    length = ctz(~i8x16.bitmask(v128.or(v128.or(letters, underscores), inRange(bytes, Char.Zero, 10))));
  }
  return at;
}

function inRange(bytes: v128, first: i32, count: i32): v128 {
  return i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(first as i8)), i8x16.splat(count as i8));
}

/** The first such byte from `start` on; else some place at or past the end of the text. */
function find(byte: i32, start: i32): i32 {
  let at = start;
  for (; at < textEnd; at += VECTOR) {
    const found = matchesAt(at, byte);
    if (found !== 0) return at + ctz(found);
  }
  return at;
}

/** A bit for each byte of the vector at `at`. */
function matchesAt(at: i32, byte: i32): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(text + at), i8x16.splat(byte as i8)));
}

function byteAt(at: i32): i32 {
  return load<u8>(text + at);
}

function lowerCase(letter: i32): i32 {
  return letter | 0x20;
}

function isDigit(byte: i32): boolean {
  return ((byte - Char.Zero) as u32) < 10;
}

function isWordByte(byte: i32): boolean {
  return ((lowerCase(byte) - Char.LowerA) as u32) < 26 || byte === Char.Underscore || isDigit(byte);
}

/** In some dialect it goes on with the word, or makes it the prefix of a literal. */
function mayContinueWord(byte: i32): boolean {
  return (
    byte >= Char.FirstNonAscii ||
    byte === Char.Dollar ||
    byte === Char.Backslash ||
    byte === Char.Quote ||
    byte === Char.Apostrophe
  );
}

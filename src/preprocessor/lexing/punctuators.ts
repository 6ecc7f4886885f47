import type { Dialect } from '../dialect.js';
import type { Spellings } from '../spellings.js';
import { Kind, makeToken, type Spelling } from '../token.js';

const COMMON =
  '[ ] ( ) { } . -> ++ -- & * + - ~ ! / % << >> < > <= >= == != ^ | && || ? : ; ... = *= /= %= += -= <<= >>= &= ^= |= , # ##';

/** How comments and some numbers begin. */
const OTHER_STARTS = '/* // .0 .1 .2 .3 .4 .5 .6 .7 .8 .9'.split(' ');

/** A trie of one dialect's punctuators, for taking the longest. */
export class Punctuators {
  /** The length of the last match. */
  length = 0;
  /** By byte, the token that it is on its own, or 0. */
  readonly lone = new Int32Array(256);
  /** `follows[first * 256 + second]` is 1 where the two may begin something longer. */
  readonly follows = new Uint8Array(128 * 256);
  /** `next[state * 256 + byte]`; state 0 is the start, and also means no way on. */
  private readonly next = new Uint8Array(96 * 256);
  private readonly accepts = new Int32Array(96);

  constructor(dialect: Dialect, spellings: Spellings) {
    const all = [
      COMMON,
      dialect.digraphs && '<: :> <% %> %: %:%:',
      dialect.scope && '::',
      dialect.cplusplus && '.* ->*',
      dialect.spaceship && '<=>',
      dialect.objectiveC && '@',
    ].flatMap((group) => (group ? group.split(' ') : []));
    let states = 0;
    for (const punctuator of all) {
      let state = 0;
      for (const byte of Buffer.from(punctuator)) {
        this.next[state * 256 + byte] ||= ++states;
        state = this.next[state * 256 + byte];
      }
      this.accepts[state] = spellings.internText(punctuator);
      if (punctuator.length === 1)
        this.lone[punctuator.charCodeAt(0)] = makeToken(Kind.Punctuator, this.accepts[state]);
    }
    for (const start of [...all, ...OTHER_STARTS])
      if (start.length > 1) this.follows[start.charCodeAt(0) * 256 + start.charCodeAt(1)] = 1;
  }

  /** The longest punctuator at `start`, or 0. The text ends in a newline, which stops the walk. */
  match(text: Uint8Array, start: number): Spelling {
    let found = 0;
    let at = start;
    for (let state = this.next[text[at]]; state !== 0; state = this.next[state * 256 + text[at]]) {
      at++;
      if (this.accepts[state] !== 0) {
        found = this.accepts[state];
        this.length = at - start;
      }
    }
    return found;
  }
}

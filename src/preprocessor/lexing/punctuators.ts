import type { Dialect } from '../dialect.js';
import type { Spellings } from '../spellings.js';
import { Kind, makeToken, type Token, tokenAt } from '../token.js';

const COMMON =
  '[ ] ( ) { } . -> ++ -- & * + - ~ ! / % << >> < > <= >= == != ^ | && || ? : ; ... = *= /= %= += -= <<= >>= &= ^= |= , # ##';

/** A trie of one dialect's punctuators, for taking the longest. */
export class Punctuators {
  /** The length of the last match. */
  length = 0;
  /** `next[state * 256 + byte]`; state 0 is the start, and also means no way on. */
  readonly next = new Uint8Array(96 * 256);
  /** By state, the token that ends there, or 0. */
  readonly accepts = new Int32Array(96);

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
      this.accepts[state] = makeToken(Kind.Punctuator, spellings.internText(punctuator));
    }
  }

  /** The longest punctuator at `start`, if any. The text ends in a newline, which stops the walk. */
  match(text: Uint8Array, start: number): Token | null {
    let found: Token | null = null;
    let at = start;
    for (let state = this.next[text[at]]; state !== 0; state = this.next[state * 256 + text[at]]) {
      at++;
      if (this.accepts[state] !== 0) {
        found = tokenAt(this.accepts, state);
        this.length = at - start;
      }
    }
    return found;
  }
}

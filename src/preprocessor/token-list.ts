import { grown } from '../base/int-list.js';
import { type Location, locationOfSlot, type Token, tokenAt } from './token.js';

/** Tokens, each with where it came from. */
export class TokenList {
  tokens = new Int32Array(64);
  provenances = new Int32Array(64);
  length = 0;

  /** @param areSlots these are the slots of the expansions under way, which are locations themselves */
  constructor(private readonly areSlots = false) {}

  push(token: Token, provenance: number): void {
    if (this.length === this.tokens.length) this.reserve(1);
    this.tokens[this.length] = token;
    this.provenances[this.length++] = provenance;
  }

  pushRange(source: TokenList, start: number, end: number): void {
    if (this.length + end - start > this.tokens.length) this.reserve(end - start);
    const { tokens, provenances } = this;
    const { tokens: from, provenances: fromOrigins, areSlots } = source;
    let length = this.length;
    for (let i = start; i < end; i++) {
      tokens[length] = from[i];
      provenances[length++] = areSlots ? locationOfSlot(i) : fromOrigins[i];
    }
    this.length = length;
  }

  append(tokens: Int32Array, provenances: Int32Array): void {
    if (this.length + tokens.length > this.tokens.length) this.reserve(tokens.length);
    this.tokens.set(tokens, this.length);
    this.provenances.set(provenances, this.length);
    this.length += tokens.length;
  }

  at(index: number): Token {
    return tokenAt(this.tokens, index);
  }

  locationAt(index: number): Location {
    return this.areSlots ? locationOfSlot(index) : this.provenances[index];
  }

  last(): Token {
    return tokenAt(this.tokens, this.length - 1);
  }

  private reserve(more: number): void {
    this.tokens = grown(this.tokens, this.length + more);
    this.provenances = grown(this.provenances, this.length + more);
  }
}

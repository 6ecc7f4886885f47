// Before ISO C there were no tokens, only text with names in it. So outside directives blanks are kept,
// a comment leaves nothing behind, and all that is no name, literal or blank is passed on byte by byte.

import { Known } from '../spellings.js';
import { Flag, Kind, kindOf, makeToken, type Token, withFlags } from '../token.js';
import { Char } from './char.js';
import { isBlank, isDigit, WORD } from './characters.js';
import { Lexer } from './lexer.js';

export class TraditionalLexer extends Lexer {
  /** The result of a macro, as Latin-1. */
  lexText(text: string): Token[] {
    return this.lexFragment(text, () => this.textLine());
  }

  protected override line(): void {
    const { text, output, position } = this;
    const first = output.length;
    if (text[position] === Char.Hash) {
      output.push(this.take(Kind.Punctuator, position + 1), position);
      this.directive();
    } else {
      // An empty line is text too.
      output.push(makeToken(Kind.Blank, Known.Nothing), position);
    }
    this.textLine();
    if (kindOf(output.at(first)) !== Kind.Directive)
      output.tokens[first] = withFlags(output.at(first), Flag.LineStart);
    this.position++;
  }

  private textLine(): void {
    const { text, output } = this;
    while (text[this.position] !== Char.Newline) {
      const start = this.position;
      const end = text[start] === Char.Slash ? this.commentEnd(start) : start;
      if (end === start) output.push(this.piece(), start);
      else if (this.dialect.keptComments === 'none') this.position = end;
      else output.push(this.take(Kind.Comment, end), start);
    }
  }

  private piece(): Token {
    const { text, position } = this;
    const byte = text[position];
    if (byte === Char.Quote || byte === Char.Apostrophe) return this.literal(position, true);
    if (isBlank(byte)) return this.run(Kind.Blank, isBlank);
    if (isDigit(byte)) return this.run(Kind.Number, isDigit);
    if (WORD[byte] !== 0) return this.run(Kind.Identifier, (next) => WORD[next] !== 0);
    const escapes =
      byte === Char.Backslash && [Char.Quote, Char.Apostrophe, Char.Backslash].includes(text[position + 1]);
    return escapes ? this.take(Kind.Other, position + 2) : this.take(Kind.Punctuator, position + 1);
  }

  private run(kind: Kind, holds: (byte: number) => boolean): Token {
    let end = this.position;
    while (holds(this.text[end])) end++;
    return this.take(kind, end);
  }
}

import { getOrAdd } from '../base/maps.js';
import { Kind, kindOf, type Preprocessor, type Token, withoutFlags } from '../preprocessor/index.js';

const ALL_FLAGS = 15;

/** Knows which tokens would be read as something else if they were printed with no space between. */
export class Spacing {
  private readonly known = new Map<Token, Map<Token, boolean>>();

  constructor(private readonly unit: Preprocessor) {}

  wouldJoin(left: Token, right: Token): boolean {
    const byRight = getOrAdd(this.known, withoutFlags(left, ALL_FLAGS), () => new Map<Token, boolean>());
    return getOrAdd(byRight, withoutFlags(right, ALL_FLAGS), () => this.lexesOtherwise(left, right));
  }

  private lexesOtherwise(left: Token, right: Token): boolean {
    const { lexer, dialect, workspace } = this.unit;
    const [a, b] = [left, right].map((token) => workspace.spellings.textOf(token));
    // A comment, or the start of a token that a third would complete.
    if (/^(\/[/*]|\.\.|%:%|\?\?|<:)/.test(a + b) && a.length <= 2 && kindOf(right) !== Kind.Identifier)
      return true;
    if (
      dialect.userLiterals &&
      /^[A-Za-z_]/.test(b) &&
      (kindOf(left) === Kind.String || kindOf(left) === Kind.Character)
    )
      return true;
    lexer.start(Buffer.from(`${a}${b}\n`));
    lexer.scan();
    return lexer.position !== Buffer.byteLength(a);
  }
}

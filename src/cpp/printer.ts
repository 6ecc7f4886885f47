import { ByteList } from '../base/byte-list.js';
import {
  type Diagnostic,
  END,
  Flag,
  foldPadding,
  hasFlag,
  isSpaced,
  Kind,
  kindOf,
  Listener,
  type Location,
  type Preprocessor,
  SEPARATOR,
  type Token,
} from '../preprocessor/index.js';
import { Spacing } from './spacing.js';

const SPACE = 0x20;
const NEWLINE = 0x0a;

/** Writes the tokens of a unit as `cpp -P` does: a line for each line of the source that gives any. */
export class Printer extends Listener {
  override readonly wantsText = true;
  readonly output = new ByteList(1 << 16);
  readonly diagnostics: Diagnostic[] = [];
  private unit!: Preprocessor;
  private spacing!: Spacing;
  /** The last token of the output's line; `END` at its start. */
  private previous = END;
  /** The padding since that token, if there was any. */
  private padding: Token | null = null;

  override begin(unit: Preprocessor): void {
    this.unit = unit;
    this.spacing = new Spacing(unit);
  }

  override token(token: Token, at: Location): void {
    const { frame } = this.unit.reader;
    if (at >= frame.base && hasFlag(frame.file.token(at - frame.base), Flag.LineStart)) this.endLine();
    this.print(token);
  }

  override passedDirective(name: string, tokens: Token[]): void {
    this.endLine();
    this.output.pushText(`#${name} `);
    for (const token of tokens) this.print(token);
    this.output.push(NEWLINE);
    this.previous = END;
  }

  override diagnostic(diagnostic: Diagnostic): void {
    this.diagnostics.push(diagnostic);
  }

  override leftFile(): void {
    this.endLine();
  }

  private print(token: Token): void {
    const { previous, padding, output } = this;
    if (kindOf(token) === Kind.Padding) {
      this.padding = foldPadding(padding ?? SEPARATOR, token);
      return;
    }
    const isApart =
      isSpaced(token, padding ?? SEPARATOR) ||
      (padding !== null && previous !== END && this.spacing.wouldJoin(previous, token));
    if (previous !== END && isApart) output.push(SPACE);
    this.unit.workspace.spellings.appendToken(output, token);
    this.previous = token;
    this.padding = null;
  }

  private endLine(): void {
    if (this.previous !== END) this.output.push(NEWLINE);
    this.previous = END;
  }
}

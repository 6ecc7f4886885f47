import { getOrAdd } from '../../base/maps.js';
import type { Frame } from '../frame.js';
import type { LexedFile } from '../lexing/lexed-file.js';
import { COST, type Limits, UnitStopped } from '../limits.js';
import { type Question, Scope } from '../listener.js';
import type { Preprocessor } from '../preprocessor.js';
import { isExpanded, type Location } from '../token.js';
import { CATALOGUE, type Code, type Entry, formatMessage } from './catalogue.js';
import type { Severity } from './policy.js';

export interface Diagnostic {
  readonly code: Code;
  readonly severity: Severity;
  /** An error in its own right, as opposed to a warning that an option has promoted. */
  readonly isError: boolean;
  readonly message: string;
  /** The place as written: for a token out of a macro's body, that of the call. */
  readonly file: LexedFile;
  readonly offset: number;
  /** The frame that holds the place, or else the top one. */
  readonly frame: Frame;
  /** The token at fault, if there is one. Valid only while the listener is being called. */
  readonly at: Location | null;
}

/** By code, outside a system header and inside one. */
const SEVERITY_OF = Object.fromEntries(
  (Object.keys(CATALOGUE) as Code[]).map((code) => [
    code,
    [false, true].map((isSystem) => (unit: Preprocessor) => unit.warnings.severity(code, isSystem) ?? 'none'),
  ]),
) as Record<Code, Question<Severity | 'none'>[]>;

const TRACKS: Question<number> = ({ warnings }) => Number(warnings.tracksExpansion);

export class Reporter {
  /** By the code of a remark that is given once, the files or the unit that have had it. */
  private readonly said = new Map<Code, Set<object>>();

  constructor(private readonly unit: Preprocessor) {}

  at(at: Location, code: Code, ...args: string[]): void {
    const site = this.unit.workspace.expansions.trace(at);
    const frame = this.unit.reader.frame.holding(site);
    this.emit(code, args, frame.file, frame.file.offsets[site - frame.base], frame, at);
  }

  /** At the token last read. */
  here(code: Code, ...args: string[]): void {
    this.at(this.unit.expander.at, code, ...args);
  }

  /** At a byte of a file, which need not be open. */
  inFile(file: LexedFile, offset: number, code: Code, args: readonly string[]): void {
    const top = this.unit.reader.frame;
    this.emit(code, args, file, offset, file.isMain ? top.holding(0) : top, null);
  }

  /** Gives the lexer's notes on the top frame, up to and including a token's place. */
  passNotes(tokenIndex: number, skipping: boolean): void {
    const frame = this.unit.reader.frame;
    const { notes, offsets } = frame.file;
    for (
      ;
      frame.nextNote < notes.length && notes[frame.nextNote].offset <= offsets[tokenIndex];
      frame.nextNote++
    ) {
      const { code, offset, args } = notes[frame.nextNote];
      const entry: Entry = CATALOGUE[code];
      if (skipping && !entry.whenSkipping) continue;
      if (entry.once !== undefined && !this.isFirst(code, entry.once === 'file' ? frame : this)) continue;
      if (code === 'literal-suffix' && !this.isMacro(args[0])) continue;
      this.inFile(frame.file, offset, code, args);
    }
  }

  /** Whether it is about a token out of a system header's macro, and is not given in a system header. */
  isSilencedByItsMacro({ code, at }: Diagnostic): boolean {
    const { expansions } = this.unit.workspace;
    const entry: Entry = CATALOGUE[code];
    const spelled = at !== null && entry.spelled ? expansions.spelling(at) : 0;
    if (!isExpanded(spelled) || !expansions.holder(spelled).definition.isInSystemHeader) return false;
    const { unit } = this;
    return (
      unit.observe(Scope.Warnings, TRACKS) === 1 &&
      unit.observe(Scope.Warnings, SEVERITY_OF[code][1]) === 'none'
    );
  }

  private isFirst(code: Code, scope: object): boolean {
    this.unit.listener.unrepeatable();
    const scopes = getOrAdd(this.said, code, () => new Set<object>());
    return scopes.size < scopes.add(scope).size;
  }

  private isMacro(name: string): boolean {
    const { macros, spellings } = this.unit.workspace;
    return macros.lookup(spellings.internText(name)) !== null;
  }

  stopAtLimit(at: Location, limit: keyof Limits): never {
    this.at(at, 'limit', limit, String(this.unit.workspace.limits[limit]));
    throw new UnitStopped();
  }

  private emit(
    code: Code,
    args: readonly string[],
    file: LexedFile,
    offset: number,
    frame: Frame,
    at: Location | null,
  ): void {
    if (file.source.origin === 'builtin') return;
    const severity = this.unit.observe(Scope.Warnings, SEVERITY_OF[code][Number(frame.isSystem)]);
    if (severity === 'none') return;
    const isError = CATALOGUE[code].level === 'error';
    const message = formatMessage(code, args);
    this.unit.listener.diagnostic({ code, severity, isError, message, file, offset, frame, at });
    if (at !== null && isExpanded(at) && code !== 'limit') this.unit.expander.checkSize(COST.diagnostic);
  }
}

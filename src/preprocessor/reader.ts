import { lastAtMost } from '../base/int-list.js';
import type { Dialect } from './dialect.js';
import { runDirective } from './directives/dispatch.js';
import type { HeaderRequest } from './files/header-name.js';
import { Frame } from './frame.js';
import type { Preprocessor } from './preprocessor.js';
import { END, isName, Kind, kindOf, type Spelling, spellingOf, type Token, tokenAt } from './token.js';

/** Gives the tokens of the open files in order, carrying out the directives between them. */
export class Reader {
  /** The top of the include stack; the main file's frame stays when the unit has ended. */
  frame: Frame;
  finished = false;
  /** Equal in units that have poisoned the same names. */
  poisonKey = '';
  private poisoned: Set<Spelling> | null = null;

  constructor(
    private readonly unit: Preprocessor,
    main: Frame,
    /** What is read before the main file's first token. Each step may open one file. */
    private readonly preamble: Iterator<unknown>,
  ) {
    this.frame = main;
  }

  start(): void {
    this.unit.listener.enteredFile(this.frame);
    this.continueAfter(undefined);
  }

  next(): Token {
    for (;;) {
      const { frame } = this;
      const token = tokenAt(frame.tokens, frame.position);
      this.unit.expander.at = frame.base + frame.position;
      if (kindOf(token) < Kind.Directive) {
        frame.position++;
        if (this.poisoned !== null) this.checkPoison(token);
        return token;
      }
      if (!this.passBoundary(token)) return END;
    }
  }

  /** Moves on to the next token that may be expanded or be poisoned. False at the end of the unit. */
  skipInert(): boolean {
    const { expander, workspace } = this.unit;
    for (;;) {
      const { frame } = this;
      const { tokens } = frame;
      if (this.poisoned === null)
        frame.position = workspace.macros.findMacro(tokens, frame.position, tokens.length);
      const token = tokenAt(tokens, frame.position);
      if (kindOf(token) < Kind.Directive) return true;
      expander.at = frame.base + frame.position;
      if (!this.passBoundary(token)) return false;
    }
  }

  /** The next token, or the `#` of a directive that comes first. */
  peek(): Token {
    return tokenAt(this.frame.tokens, this.frame.position);
  }

  /** Runs `read` without passing the end of the file, as the operand of a built-in may not. */
  withinFile<T>(read: () => T): T {
    const { expander } = this.unit;
    const { collecting } = expander;
    expander.collecting = true;
    const result = read();
    expander.collecting = collecting;
    return result;
  }

  open(frame: Frame): void {
    this.frame = frame;
    this.unit.listener.enteredFile(frame);
  }

  /** Goes on after the line of the last token read, with the top file lexed in another dialect. */
  relex(dialect: Dialect): void {
    const { frame } = this;
    const { workspace } = this.unit;
    const { offsets, isMain } = frame.file;
    const file = isMain
      ? workspace.lexMainFile(frame.header, dialect)
      : workspace.lexedFile(frame.header, dialect);
    if (file === frame.file) return;
    let last = frame.position - 1;
    if (this.unit.expander.inDirective && this.unit.expander.readsFile)
      while (kindOf(frame.file.token(last)) !== Kind.End) last++;
    this.frame = new Frame(file, frame.header, frame.includer, frame.nextStart, frame.isSystem);
    this.frame.position = lastAtMost(file.offsets, file.offsets.length - 1, offsets[last] ?? -1) + 1;
    this.frame.segment = frame.segment;
    this.frame.relabelling = frame.relabelling;
    this.frame.silent = frame.silent;
    this.skipReplayedNotes();
  }

  /** `__INCLUDE_LEVEL__`, which line markers move too. */
  get includeLevel(): number {
    let level = this.frame.depth;
    for (let frame: Frame | null = this.frame; frame !== null; frame = frame.includer) {
      for (let label = frame.relabelling; label !== null; label = label.earlier) {
        level += label.step === 2 ? -1 : label.step;
      }
    }
    return Math.max(level, 0);
  }

  poison(name: Spelling): void {
    this.poisoned ??= new Set();
    this.poisoned.add(name);
    this.poisonKey += `${name},`;
  }

  isPoisoned(name: Spelling): boolean {
    return this.poisoned?.has(name) ?? false;
  }

  ignoringPoison<T>(read: () => T): T {
    const { poisoned } = this;
    this.poisoned = null;
    const result = read();
    this.poisoned = poisoned;
    return result;
  }

  /** For a directive whose operands are not read token by token. */
  checkRestForPoison(): void {
    if (this.poisoned !== null) while (this.next() !== END);
  }

  checkPoison(token: Token): void {
    const { spellings } = this.unit.workspace;
    if (isName(token) && this.isPoisoned(spellings.nameOf(token)))
      this.unit.report.here('poisoned', spellings.textOf(token));
  }

  /** Carries out a directive, or leaves a file. False at an end that may not be passed. */
  private passBoundary(token: Token): boolean {
    const { unit, frame } = this;
    if (kindOf(token) === Kind.Directive) {
      const request = runDirective(unit, frame.file.directives[spellingOf(token)]);
      if (request !== null) this.endSegment(request);
      return true;
    }
    if (unit.expander.inDirective || unit.expander.collecting || this.finished) return false;
    unit.report.passNotes(frame.position, false);
    if (frame.includer === null) unit.retireMainFileMacros();
    this.endSegment(null);
    return true;
  }

  private endSegment(stop: HeaderRequest | null): void {
    this.unit.listener.endSegment(stop);
    this.continueAfter(stop);
  }

  /** Moves on from where a segment stopped, through all that the listener replays, to one that must run. */
  private continueAfter(first: HeaderRequest | null | undefined): void {
    const { listener, includer } = this.unit;
    let stop = first;
    do {
      const { frame } = this;
      if (stop) {
        frame.position = stop.directive.end + 1;
        frame.segment = stop.directive.segment;
        includer.include(stop);
      } else if (stop === null && !this.close(frame)) return;
      while (this.frame.includer === null && this.frame.segment === 0 && !this.preamble.next().done);
      stop = listener.beginSegment(this.frame);
    } while (stop !== undefined);
    this.skipReplayedNotes();
  }

  private close(frame: Frame): boolean {
    if (frame.header.id !== 0) this.unit.includer.finished.push(frame.header.id);
    if (frame.includer === null) this.finished = true;
    else this.frame = frame.includer;
    this.unit.listener.leftFile(frame);
    return !this.finished;
  }

  private skipReplayedNotes(): void {
    const { frame } = this;
    const { notes, offsets } = frame.file;
    if (frame.position === 0) return;
    while (frame.nextNote < notes.length && notes[frame.nextNote].offset <= offsets[frame.position - 1])
      frame.nextNote++;
  }
}

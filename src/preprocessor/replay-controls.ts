import type { WarningPolicy } from './diagnostics/policy.js';
import type { Dialect } from './dialect.js';
import { hasChangedOptions } from './directives/option-pragmas.js';
import { counterToken, lineToken, placeOfLine } from './expansion/builtins.js';
import { joinsAsWord, paste } from './expansion/operators.js';
import type { EnvironmentQuery } from './hooks/environment.js';
import type { Tracer } from './hooks/events.js';
import type { FeatureOracle } from './options.js';
import type { Parts } from './parts.js';
import type { Location, Token } from './token.js';

/**
 * The other half of `ReplayHooks`. To stand in for something that did not run, a replayer must read the state
 * that it would have read, and leave what it would have left. The macros are reached through the workspace.
 */
export class ReplayControls {
  constructor(private readonly parts: Parts) {}

  // What a recording is good for.

  get features(): FeatureOracle {
    return this.parts.features;
  }

  get warnings(): Pick<WarningPolicy, 'key' | 'pedantic' | 'traditional'> {
    return this.parts.warnings;
  }

  /** Equal in units that have poisoned the same names; empty for none. */
  get poisonKey(): string {
    return this.parts.poison.key;
  }

  /** The same for Clang's marks on macros, such as `deprecated`. */
  get marksKey(): string {
    return this.parts.marks.key;
  }

  /** What a recorded query answers in this unit. */
  ask(query: EnvironmentQuery): string | number {
    return query(this.parts);
  }

  // State.

  /** The next value of `__COUNTER__`. */
  get counter(): number {
    return this.parts.counter;
  }

  set counter(value: number) {
    this.parts.counter = value;
  }

  /** After a `push_macro`, and while a `#pragma GCC target` is in force, the facts may not tell the macros. */
  get hasHiddenChanges(): boolean {
    return this.parts.stacks.areInUse || hasChangedOptions(this.parts);
  }

  /** False only if no header has been closed by `#pragma once`. */
  get mayHaveOnceMarks(): boolean {
    return this.parts.onceNames.inUse;
  }

  dialectOfHeaders(isSystem: boolean): Dialect {
    return isSystem ? this.parts.includer.systemDialect : this.parts.includer.dialect;
  }

  // Whole headers.

  /** The ids of the headers that have been read to their end. */
  get finishedHeaders(): Int32Array {
    return this.parts.includer.finished.view();
  }

  get finishedCount(): number {
    return this.parts.includer.finished.length;
  }

  /** Whether a header that makes so many includes, so much deeper than itself, stays within the limits. */
  hasRoomFor(includes: number, height: number): boolean {
    const { cursor, includer, limits } = this.parts;
    return (
      cursor.frame.depth + 1 + height < includer.maxDepth && includer.count + includes <= limits.includes
    );
  }

  /** Counts one include as made. False if that would pass a limit. */
  passInclude(): boolean {
    if (!this.hasRoomFor(1, 0)) return false;
    this.parts.includer.count++;
    return true;
  }

  /** Counts includes as made, and headers as finished. */
  passHeaders(includes: number, finished: Int32Array): void {
    this.parts.includer.count += includes;
    this.parts.includer.finished.append(finished);
  }

  // Calls.

  /** Expands the next token of the file with all that it takes in, and returns the work that the limits count. */
  runCall(tracer: Tracer): number {
    this.parts.expander.drainCall(tracer);
    return this.parts.budget.work;
  }

  /** What `##` makes of two tokens, if that is a name or a number in any dialect; else null. */
  pasteWords(left: Token, right: Token, at: Location): Token | null {
    return joinsAsWord(this.parts.spellings, left, right) ? paste(this.parts, left, right, at) : null;
  }

  /** The place whose line `__LINE__` gives, when it is called at `call`. */
  placeOfLine(call: Location): Location {
    return placeOfLine(this.parts, call);
  }

  lineToken(at: Location): Token {
    return lineToken(this.parts, at);
  }

  counterToken(value: number): Token {
    return counterToken(this.parts, value);
  }
}

// What the preprocessor asks of, and tells to, something that replays. docs/architecture.md has the rules.

import type { Found } from '../files/folder.js';
import type { HeaderName } from '../files/header-name.js';
import type { HeaderRequest } from '../lexing/directive.js';
import type { LexedFile } from '../lexing/lexed-file.js';
import type { Definition } from '../macros/definition.js';
import type { Frame } from '../reading/frame.js';
import type { Spelling } from '../token.js';
import type { ObservationLog } from './environment.js';

export interface ReplayHooks extends ObservationLog {
  // The four offers: each lets the replayer apply recorded effects in place of running something.

  /**
   * A segment of the top frame is about to run. Undefined lets it. Otherwise its effects have been applied,
   * and this is the include at which it stops, or null for the end of the file.
   */
  beginSegment(frame: Frame): HeaderRequest | null | undefined;
  /** An include of the main file has found its header. True if all that the header would do has been applied. */
  takeInclude(request: HeaderRequest): boolean;
  /** A header is about to be read. True if all its effects have been applied. */
  replayFile(found: Found, file: LexedFile, isSystem: boolean): boolean;
  /** Without `wantsText`: a macro's name is next in the file. True if the frame has been moved past its call. */
  takeCall(frame: Frame): boolean;

  // What a recording needs to know, beyond the macros that were read.

  /** A segment that was not replayed has ended. */
  endSegment(stop: HeaderRequest | null): void;
  /** The segment has touched state that only running it again can reproduce. */
  unrepeatable(): void;
  /** `#pragma once`, `#import` or `push_macro` has set a name of the macro table that no source can spell. */
  setHidden(name: Spelling): void;
  searched(name: HeaderName, found: Found | null): void;
  /** Between segments, a guard or a mark of `#pragma once` has been looked up. */
  consulted(name: Spelling, definition: Definition | null): void;
  /** An include has come to nothing: what was just consulted has closed the header, and nothing else had a say. */
  foundClosed(request: HeaderRequest): void;
  /** The value of `__COUNTER__`, if the segment took any, may have changed what happens. */
  counterMatters(): void;
  /** A name has been pasted from the value of `__COUNTER__`. */
  counterNamed(name: Spelling): void;
}

const ignore = (): void => {};

/** Lets everything run. */
export const NO_REPLAY: ReplayHooks = {
  beginSegment: () => undefined,
  takeInclude: () => false,
  replayFile: () => false,
  takeCall: () => false,
  endSegment: ignore,
  observed: ignore,
  unrepeatable: ignore,
  setHidden: ignore,
  searched: ignore,
  consulted: ignore,
  foundClosed: ignore,
  counterMatters: ignore,
  counterNamed: ignore,
};

import type { Diagnostic } from './diagnostics/reporter.js';
import type { HeaderName, HeaderRequest } from './files/header-name.js';
import type { Found, Header } from './files/search-path.js';
import type { Frame } from './frame.js';
import type { Directive } from './lexing/directive.js';
import type { LexedFile } from './lexing/lexed-file.js';
import type { Arguments } from './macros/arguments.js';
import type { Definition } from './macros/definition.js';
import type { Preprocessor } from './preprocessor.js';
import type { Location, Spelling, Token } from './token.js';

/** The numbers are stored in databases. */
export enum UseKind {
  Expand = 0,
  Nested = 1,
  Test = 2,
  Undefined = 3,
  Undef = 4,
  Skipped = 5,
}

/** The numbers are stored in databases. */
export enum GroupState {
  /** Its condition was false. */
  Refused = 0,
  Taken = 1,
  /** An earlier group of its chain was taken, so its condition was not read. */
  Passed = 2,
}

/** Something other than a macro that a segment can observe, in a form that another unit can answer. */
export type Question<Answer = string | number> = (unit: Preprocessor) => Answer;

/** What the answer to a question depends on. */
export enum Scope {
  /** Only on the header's path, the compiler, the language options, the prefix maps and the search path. */
  Configuration,
  /** On the warning options. It is asked for every diagnostic, given or not. */
  Warnings,
  /** On more than that, such as the main file or the depth of inclusion. */
  Unit,
}

/** Follows each replacement. A slot is an index into `Workspace.expansions.slots`. */
export interface Tracer {
  /** The result of a call lies in the slots from `start` to `end`, and is read next. */
  replaced(definition: Definition, call: Location, start: number, end: number, args: Arguments | null): void;
  /** No `(` follows the name of a function-like macro. */
  notCalled(definition: Definition, name: Location): void;
  /** These two come before the `replaced` of their call. */
  stringified(slot: number, result: Token): void;
  joined(slot: number, left: Token, right: Token, rightOrigin: number, result: Token): void;
}

/** Hears what the preprocessor does in one unit. Each method does nothing until overridden. */
export class Listener {
  /** Whether `token` is to be called. Without it, the text is expanded only for its uses, which is faster. */
  readonly wantsText: boolean = false;
  readonly tracer: Tracer | null = null;

  /** The first call. */
  begin(_unit: Preprocessor): void {}

  /** A token of the output, padding included. */
  token(_token: Token, _at: Location): void {}
  /** A `#pragma` or `#ident` that is meant for the compiler, with the tokens after its name. */
  passedDirective(_name: string, _tokens: Token[], _at: Location): void {}
  /** The first word of a pragma that GCC does not act on has been read. True if the listener has acted. */
  takesPragma(_word: string, _at: Location): boolean {
    return false;
  }
  /** Only with `wantsText`: a directive is about to be carried out. One reached by skipping is not told. */
  beginDirective(_directive: Directive): void {}

  /** @param directive null for `-include`, `-imacros` and the implicit header */
  included(_directive: Directive | null, _name: HeaderName, _header: Header | null): void {}
  enteredFile(_frame: Frame): void {}
  leftFile(_frame: Frame): void {}
  /** `#line` or `#pragma GCC system_header` has changed how the frame's lines are described. */
  relabelled(_frame: Frame): void {}

  defined(_definition: Definition): void {}
  /** It has replaced a definition with another body, with no `#undef` between. */
  redefined(_definition: Definition, _previous: Definition): void {}
  /**
   * @param site the name as written in a file, or else the written call that gave it
   * @param via the macro whose body gave the name
   */
  used(
    _kind: UseKind,
    _name: Spelling,
    _definition: Definition | null,
    _site: Location,
    _via: Definition | null,
  ): void {}
  /** The body of `via` has pasted together a name, which need not be a macro. */
  pasted(_via: Definition, _name: Spelling): void {}
  /** A macro of the main file has ended its life unused, as `-Wunused-macros` reckons it. */
  unusedMacro(_definition: Definition): void {}

  /** The uses from here to the next `group` are those of the directive's condition. */
  condition(_directive: Directive): void {}
  group(_directive: Directive, _state: GroupState): void {}

  diagnostic(_diagnostic: Diagnostic): void {}

  // The rest serves a listener that replays segments. docs/architecture.md has the rules.

  /**
   * A segment of the top frame is about to run. A listener that has applied its effects already
   * returns the include at which it stops, or null for the end of the file.
   */
  beginSegment(_frame: Frame): HeaderRequest | null | undefined {
    return undefined;
  }
  /** A segment that was not replayed has ended. */
  endSegment(_stop: HeaderRequest | null): void {}
  observed(_scope: Scope, _question: Question, _answer: string | number): void {}
  /** The segment has touched state that only running it again can reproduce. */
  unrepeatable(): void {}
  /** `#pragma once` or `#import` has defined the macro that stands for a file. */
  markedOnce(_name: Spelling): void {}
  /** A header is about to be read. A listener that has applied all its effects already returns true. */
  replayFile(_found: Found, _file: LexedFile, _isSystem: boolean): boolean {
    return false;
  }
  /** Without `wantsText`: a macro's name is next in the file. A listener that has moved past its call returns true. */
  takeCall(_frame: Frame): boolean {
    return false;
  }
  searched(_name: HeaderName, _found: Found | null): void {}
  /** Between segments, a guard or a mark of `#pragma once` has been looked up. */
  consulted(_name: Spelling, _definition: Definition | null): void {}
  /** The value of `__COUNTER__`, if the segment took any, may have changed what happens. */
  counterMatters(): void {}
  /** A name has been pasted from the value of `__COUNTER__`. */
  counterNamed(_name: Spelling): void {}
}

/** Bounds that stop a runaway unit. Each is far above what Linux and Boost need. */
export interface Limits {
  /** Files open at once. GCC's own bound, and `-fmax-include-depth`, give an error and read on, a few times. */
  includeDepth: number;
  /** `#include` directives carried out in one unit. */
  includes: number;
  /** Tokens made for one macro call in the text, with all that it calls. This bounds the memory. */
  expansionTokens: number;
  /** Tokens of arguments read for one such call, plus `COST` for all else. This bounds the time. */
  expansionWork: number;
  /** Macro calls inside the arguments of macro calls. */
  callDepth: number;
  /** Parentheses and unary or conditional operators inside one another in `#if`. */
  expressionDepth: number;
  /** Bytes in one file, or in one token. */
  fileSize: number;
  /** Null bytes in one file. With more it is taken for a binary file. */
  nullBytes: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  includeDepth: 200,
  includes: 250_000,
  expansionTokens: 30_000_000,
  expansionWork: 100_000_000,
  callDepth: 600,
  expressionDepth: 600,
  fileSize: 64 * 1024 * 1024,
  nullBytes: 64,
};

/** What other work counts for towards `expansionWork`. */
export const COST = { call: 64, builtin: 256, diagnostic: 50_000, traditionalByte: 16 } as const;

/** Unwinds the preprocessor once a fatal diagnostic has been reported. */
export class UnitStopped extends Error {}

/** The last resort, for limits on nesting that have been raised past what the thread's stack holds. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}

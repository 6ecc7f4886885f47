/** Bad usage or input. The message is one line that says what to do; the executable exits with 2. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** A question about a macro or file that the database does not hold; the executable exits with 1. */
export class NoMatchError extends Error {
  override readonly name: string = 'NoMatchError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system or SQLite error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

import { InputError } from '../base/errors.js';
import type { Language } from '../preprocessor/options.js';
import type { BuiltinTarget } from './builtin-targets.js';
import type { Notes } from './notes.js';
import type { CompilerProfile } from './profile.js';

export function builtinProfile(
  target: BuiltinTarget,
  language: Language,
  _args: string[],
  notes: Notes,
): CompilerProfile {
  throw new InputError(
    [...notes.lines(), `${target.name} needs ${target.triple}-gcc for ${language}`].join('; '),
  );
}

export function describeBuiltin(target: BuiltinTarget): string {
  return `built-in profile (${target.name})`;
}

import type { Workspace } from '../preprocessor/index.js';

/** The macros in force, as `#define` lines. Like GCC's `-dM`, it leaves out the dynamic built-ins. */
export function dumpMacros({ macros, spellings }: Workspace): string[] {
  return macros
    .current()
    .filter(({ builtin }) => builtin === null)
    .map((definition) => {
      const parameters = definition.parameterTexts(spellings);
      const name = spellings.text(definition.name) + (parameters === null ? '' : `(${parameters})`);
      return `#define ${name} ${definition.bodyText(spellings)}`;
    });
}

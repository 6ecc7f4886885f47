// Tells which machine a command builds for, and takes from it what only that machine understands.

import { canonicalTriple } from '../toolchain/builtin-targets.js';
import type { GccOption } from '../toolchain/gcc-options.js';
import type { Notes } from '../toolchain/notes.js';
import { spellOption } from '../toolchain/option-table.js';

/** The compiler's triple, as `--target`, `-m32` or `-march=rv32…` changes it. */
export function effectiveTriple(compilerTriple: string, options: readonly GccOption[]): string {
  let triple = compilerTriple;
  let processor: string | undefined;
  for (const { name, value, role } of options) {
    if (role !== 'machine') continue;
    if (name === '--target') triple = value as string;
    else if (name === '-m32' || name === '-m16') processor = 'i386';
    else if (name === '-m64') processor = 'x86_64';
    else if (name.startsWith('-march=rv')) processor = name.startsWith('-march=rv32') ? 'riscv32' : 'riscv64';
  }
  const family = processor?.startsWith('riscv') ? /^riscv\d+/ : /^(x86_64|i[3-6]86)/;
  return processor ? triple.replace(family, processor) : triple;
}

export function sameMachine(a: string, b: string): boolean {
  return a === b || canonicalTriple(a) === canonicalTriple(b);
}

const FOLDER_OPTIONS = new Set(['-I', '-isystem', '-idirafter', '-iquote', '-cxx-isystem', '-isystem-after']);
/** Where a C library, a C++ library or a compiler keeps headers that fit one machine only. */
const SYSTEM_FOLDER =
  /^\/usr\/(local\/)?include\/?$|^\/usr\/include\/(c\+\+\/|\w+-linux-\w+(\/c\+\+\/.*|\/)?$)|\/lib(64)?\/(gcc|gcc-cross|clang)\/.*\/include(-fixed)?\/?$|\/(\w+-(\w+-)?(linux-\w+|eabi|elf))\/(sys-)?include(\/c\+\+\/.*|\/)?$/;

/** The options without those of the machine that they were written for. */
export function retarget(options: readonly GccOption[], directory: string, notes: Notes): GccOption[] {
  return options.filter((option) => {
    const { name, value = '', role } = option;
    const isSystemFolder =
      FOLDER_OPTIONS.has(name) &&
      /^\/(usr|opt)\//.test(value) &&
      !value.startsWith(directory) &&
      SYSTEM_FOLDER.test(value);
    if (role !== 'machine' && !isSystemFolder) return true;
    notes.gather(
      'dropped, as they belong to the machine that the database was made for',
      spellOption(option).join(' '),
      'give this target flags of its own in cppgraph.config.json',
    );
    return false;
  });
}

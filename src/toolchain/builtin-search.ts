// The search path of a target that has no compiler: our freestanding headers, and a C library only
// where it is certain to be the target's own.

import { disk } from '../base/witness.js';
import { packageFile } from '../package-files.js';
import type { Language } from '../preprocessor/options.js';
import { hostTriple } from './builtin-targets.js';
import { type GccOption, lastValue } from './gcc-options.js';
import { isCxx } from './language.js';
import type { CompilerProfile } from './profile.js';

export const SEARCH_OPTIONS: ReadonlySet<string> = new Set([
  '-nostdinc',
  '-nostdinc++',
  '--sysroot',
  '-isysroot',
  '-iprefix',
]);

/** The folder of GCC 12's C++ library, or else of the newest. */
function cxxVersion(folder: string): string | undefined {
  try {
    const versions = disk.list(folder).filter((name) => /^\d/.test(name));
    versions.sort((a, b) => b.localeCompare(a, 'en', { numeric: true }));
    return versions.find((name) => /^12\b/.test(name)) ?? versions[0];
  } catch {
    return undefined;
  }
}

function cxxFolders(include: string, triple: string): string[] {
  const version = cxxVersion(`${include}/c++`);
  if (version === undefined) return [];
  const library = `${include}/c++/${version}`;
  const machines = [triple, triple.replace('-', '-pc-'), triple.replace('-linux-gnu', '-redhat-linux')];
  return [
    library,
    `${include}/${triple}/c++/${version}`,
    ...machines.map((name) => `${library}/${name}`),
    `${library}/backward`,
  ];
}

/** @param ownHeaders our headers need GCC's macros, such as `__INT_MAX__`, which a dump may lack */
export function builtinSearch(
  triple: string,
  language: Language,
  options: readonly GccOption[],
  ownHeaders = true,
): Pick<CompilerProfile, 'systemFolders' | 'sysroot' | 'includePrefix'> {
  const has = (name: string): boolean => options.some((option) => option.name === name);
  const sysroot =
    (lastValue(options, '-isysroot') ?? lastValue(options, '--sysroot'))?.replace(/\/$/, '') ?? null;
  const includePrefix = packageFile('data/');
  if (has('-nostdinc')) return { systemFolders: [], sysroot, includePrefix };

  const own = (name: string): string[] => (ownHeaders ? [packageFile(`data/include/${name}`)] : []);
  let roots: string[] = [];
  if (sysroot !== null) roots = [`${sysroot}/usr/include`, `${sysroot}/include`];
  else if (triple === hostTriple()) roots = ['/usr/include'];
  const wantsCxx = isCxx(language) && !has('-nostdinc++');
  const folders = [
    ...(wantsCxx ? [...roots.flatMap((root) => cxxFolders(root, triple)), ...own('c++')] : []),
    ...own('c'),
    ...(roots.length > 0 ? [`${sysroot ?? ''}/usr/local/include`] : []),
    ...roots.flatMap((root) => [`${root}/${triple}`, root]),
    // Some folder must follow ours, or their `__has_include_next` is an error.
    ...own('last'),
  ];
  return {
    systemFolders: [...new Set(folders)].filter((folder) => disk.exists(folder)),
    sysroot,
    includePrefix,
  };
}

// `-remap`: a file `header.gcc` maps the names of a folder's headers to other files, a pair to a line.

import { isAbsolute } from 'node:path';
import type { FileSystem } from './file-system.js';

/**
 * @param folder absolute, with a closing slash
 * @returns the name to seek in the folder instead, or an absolute path
 */
export function remappedName(files: FileSystem, folder: string, name: string): string {
  for (let split = 0; ; ) {
    const map = files.find(`${folder}${name.slice(0, split)}header.gcc`);
    const lines = map === null || map.problem !== null ? [] : files.read(map).toString().split('\n');
    const to = lines
      .map((line) => line.trim().split(/\s+/))
      .find(([from]) => from === name.slice(split))?.[1];
    if (to !== undefined) return isAbsolute(to) ? to : name.slice(0, split) + to;
    split = name.indexOf('/', split) + 1;
    if (split === 0) return name;
  }
}

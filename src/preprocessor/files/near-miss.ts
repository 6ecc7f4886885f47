import type { FileSystem } from './file-system.js';
import type { Folder } from './search-path.js';

/** The file that `Foo\Bar.h` would have found on Windows, spelled as it must be here. */
export function findNearMiss(name: string, folders: readonly Folder[], files: FileSystem): string | null {
  const wanted = name.split(/[\\/]+/);
  for (const folder of folders) {
    const parts: string[] = [];
    for (const part of wanted) {
      const match = files.entryLike(folder.path + parts.join('/'), part);
      if (match === undefined) break;
      parts.push(match);
    }
    const spelled = parts.join('/');
    if (parts.length === wanted.length && spelled !== name && files.find(folder.path + spelled))
      return spelled;
  }
  return null;
}

// Paths as a database holds them. It may have been written on another system than the one that reads it.

import { isAbsolute, join, resolve, sep } from 'node:path';
import { getOrAdd } from '../base/maps.js';
import { isWindowsPath, ON_WINDOWS, withSlashes } from '../base/platform.js';

/** Where cppgraph is one of a project's own packages, its headers lie under the root, and are still no part of it. */
const OUR_HEADERS = /(^|\/)node_modules\/(@zigc\/lib|cppgraph\/data)\//;

/** By root. A scan asks several times for each file. */
const prefixes = new Map<string, string>();

/** A real path as the database holds it: with `/`, and relative if it is inside the root. */
export function storedPath(root: string, realPath: string): string {
  const prefix = isAbsolute(root) ? getOrAdd(prefixes, root, () => prefixOf(root)) : prefixOf(root);
  const relative = realPath.startsWith(prefix) ? withSlashes(realPath.slice(prefix.length)) : null;
  return relative === null || OUR_HEADERS.test(relative) ? withSlashes(realPath) : relative;
}

function prefixOf(root: string): string {
  // Only the root of another system changes here, as it does in `resolve(root, name)`.
  const folder = resolve(root);
  return folder.endsWith(sep) ? folder : folder + sep;
}

export function isInRoot(stored: string): boolean {
  return !stored.startsWith('/') && !isWindowsPath(stored);
}

export function diskPath(root: string, stored: string): string {
  if (ON_WINDOWS) return resolve(root, stored);
  return isInRoot(stored) ? join(root, stored) : stored;
}

/** Makes a function that moves each path under `from` to `to`, in a path, an option or a whole command. */
export function pathMover(from: string, to: string): (text: string) => string {
  const wasWindows = isWindowsPath(from);
  const separator = wasWindows ? String.raw`[\\/]` : '/';
  const parts = from.split(new RegExp(separator)).map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  // Where a path begins: after no part of another, though an option's name may touch it.
  const start = String.raw`(?<=^|[\s'"=,]|(?:^|[\s'])-[A-Za-z]+)`;
  const root = String.raw`${start}${parts.join(separator)}(?=$|${separator}|[\s'"=,])`;
  if (!wasWindows) {
    const pattern = new RegExp(root, 'g');
    return (text) => text.replace(pattern, () => withSlashes(to));
  }
  // The rest of the path gets `/`, which every system takes. Only in a path alone may it have spaces.
  const pattern = new RegExp(String.raw`^${root}([^'"]*)$|${root}((?:[^\s'"=,\\]|\\(?!"))*)`, 'gi');
  return (text) =>
    text.replace(
      pattern,
      (_, alone: string | undefined, among: string) =>
        withSlashes(to) + (alone ?? among).replaceAll('\\', '/'),
    );
}

import { isAbsolute, join, sep } from 'node:path';

/** A real path as the database holds it: relative, with `/`, inside the root; otherwise absolute. */
export function storedPath(root: string, realPath: string): string {
  const prefix = root.endsWith(sep) ? root : root + sep;
  return realPath.startsWith(prefix) ? realPath.slice(prefix.length).replaceAll(sep, '/') : realPath;
}

export function isInRoot(stored: string): boolean {
  return !isAbsolute(stored);
}

export function diskPath(root: string, stored: string): string {
  return isInRoot(stored) ? join(root, stored) : stored;
}

import { type Stats, statSync } from 'node:fs';

/** Some file systems keep times to the second or two, so a change that soon after may not show. */
const SETTLED_AFTER_MS = 2100;
const UNSETTLED = '?';

/** Differs whenever the file or folder has changed. No program can set the change time back. */
export function stampOf(stats: Stats | undefined): string {
  if (stats === undefined) return '';
  const { ino, size, mtimeMs, ctimeMs } = stats;
  return `${ino} ${size} ${mtimeMs} ${ctimeMs}${Date.now() - ctimeMs < SETTLED_AFTER_MS ? UNSETTLED : ''}`;
}

export function statOrNothing(path: string, stat = statSync): Stats | undefined {
  try {
    return stat(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Whether the stamps prove that nothing has changed. */
export function stampHolds(earlier: string | null, now: string): boolean {
  return earlier === now && !now.endsWith(UNSETTLED);
}

export function modifiedTimeOf(stamp: string): string {
  return stamp.split(' ')[2];
}

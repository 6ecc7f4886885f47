// The disk as the planning of a scan sees it. Each look is noted, so that a later scan can tell
// that the plan still holds without making it again.

import { AsyncLocalStorage } from 'node:async_hooks';
import fs from 'node:fs';
import { stampHolds, stampOf, statOrNothing } from './stamp.js';

/** By path: `places` has what kind of thing is there and its real path, `contents` its stamp. */
export interface Witness {
  places: Record<string, string>;
  contents: Record<string, string>;
}

const current = new AsyncLocalStorage<Witness>();

export async function witnessed<T>(action: () => Promise<T>): Promise<{ result: T; witness: Witness }> {
  const witness = { places: Object.create(null), contents: Object.create(null) };
  return { result: await current.run(witness, action), witness };
}

export function witnessHolds({ places, contents }: Witness): boolean {
  return (
    Object.entries(contents).every(([path, stamp]) => stampHolds(stamp, stampOf(statOrNothing(path)))) &&
    Object.entries(places).every(([path, place]) => describePlace(path) === place)
  );
}

function describePlace(path: string): string {
  const stats = statOrNothing(path);
  if (stats === undefined) return '';
  const real = fs.realpathSync.native(path);
  return `${stats.mode} ${real === path ? '' : real}`;
}

function place(path: string): string {
  const witness = current.getStore();
  if (witness) witness.places[path] ??= describePlace(path);
  return path;
}

function content(path: string): string {
  const witness = current.getStore();
  if (witness) witness.contents[path] ??= stampOf(statOrNothing(path));
  return path;
}

export const disk = {
  exists: (path: string): boolean => fs.existsSync(place(path)),
  realPath: (path: string): string => fs.realpathSync.native(place(path)),
  /** For what kind of thing is there. */
  kind: (path: string): Pick<fs.Stats, 'isFile' | 'isDirectory'> => fs.statSync(place(path)),
  stat: (path: string): fs.Stats => fs.statSync(content(path)),
  read: (path: string): Buffer => fs.readFileSync(content(path)),
  list: (path: string): string[] => fs.readdirSync(content(path)),
  checkExecutable: (path: string): void => fs.accessSync(place(path), fs.constants.X_OK),
};

// The setting `header_stems`: a hash for each name that any header has looked up, in order, as a blob.
// Only a scan that replays knows them. A database that lacks them never gains them, as they would be too few.

import { IntList, lastAtMost } from '../../base/int-list.js';
import type { Sqlite } from '../sqlite.js';
import { readIntegers, writeIntegers } from './blobs.js';

const KEY = 'header_stems';

/** In order; null if they are not known. */
export function readHeaderStems(sql: Sqlite): Int32Array | null {
  return readIntegers(sql, KEY);
}

/** Uses the array up. */
export function writeHeaderStems(sql: Sqlite, stems: Int32Array): void {
  writeIntegers(sql, KEY, sortedDistinct(stems));
}

export function extendHeaderStems(sql: Sqlite, more: Int32Array): void {
  const known = more.length === 0 ? null : readHeaderStems(sql);
  if (known === null) return;
  const added = sortedDistinct(more.filter((stem) => !hasStem(known, stem)));
  if (added.length === 0) return;
  const all = new IntList(known.length + added.length);
  let taken = 0;
  for (const stem of added) {
    const before = lastAtMost(known, known.length, stem) + 1;
    all.append(known.subarray(taken, before));
    all.push(stem);
    taken = before;
  }
  all.append(known.subarray(taken));
  writeIntegers(sql, KEY, all.view());
}

function sortedDistinct(stems: Int32Array): Int32Array {
  stems.sort();
  let count = 0;
  for (let at = 0; at < stems.length; at++)
    if (count === 0 || stems[at] !== stems[count - 1]) stems[count++] = stems[at];
  return stems.subarray(0, count);
}

export function hasStem(stems: Int32Array, stem: number): boolean {
  return stems[lastAtMost(stems, stems.length, stem)] === stem;
}

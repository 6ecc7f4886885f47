// The setting `header_stems`: a hash for each name that any header has looked up, in order, as a blob in base64.
// Only a scan that replays knows them. A database that lacks them never gains them, as they would be too few.

import { grown, lastAtMost } from '../../base/int-list.js';
import type { Sqlite } from '../sqlite.js';
import { fromBlob, toBlob } from './blobs.js';

const KEY = 'header_stems';

/** In order; null if they are not known. */
export function readHeaderStems(sql: Sqlite): Int32Array | null {
  const text = sql.prepare<[string], string>('SELECT value FROM setting WHERE key = ?').pluck().get(KEY);
  return text === undefined ? null : fromBlob(Buffer.from(text, 'base64'));
}

/** Uses the array up. */
export function writeHeaderStems(sql: Sqlite, stems: Int32Array): void {
  const distinct = stems.sort().filter((stem, index) => stem !== stems[index - 1]);
  sql.prepare('INSERT OR REPLACE INTO setting VALUES (?, ?)').run(KEY, toBlob(distinct).toString('base64'));
}

export function extendHeaderStems(sql: Sqlite, more: Int32Array): void {
  const known = more.length === 0 ? null : readHeaderStems(sql);
  if (known === null || more.every((stem) => hasStem(known, stem))) return;
  const all = grown(known, known.length + more.length);
  all.set(more, known.length);
  writeHeaderStems(sql, all.subarray(0, known.length + more.length));
}

export function hasStem(stems: Int32Array, stem: number): boolean {
  return stems[lastAtMost(stems, stems.length, stem)] === stem;
}

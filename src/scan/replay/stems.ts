// A *stem* is a name without its digits: `id_7` and `id_42` share one. A header that pastes `__COUNTER__` into a name
// looks up another in each unit, but always with the same stem.

import { hashStep } from '../../base/byte-table.js';
import { isDigit, type Spelling, type Spellings } from '../../preprocessor/index.js';

/** A hash of 30 bits, so two stems may clash. */
export function stemOf({ pool, starts }: Spellings, name: Spelling): number {
  let hash = 0;
  for (let at = starts.items[name]; at < starts.items[name + 1]; at++)
    if (!isDigit(pool.bytes[at])) hash = hashStep(hash, pool.bytes[at]);
  return hash >>> 2;
}

export function hasDigit({ pool, starts }: Spellings, name: Spelling): boolean {
  for (let at = starts.items[name]; at < starts.items[name + 1]; at++)
    if (isDigit(pool.bytes[at])) return true;
  return false;
}

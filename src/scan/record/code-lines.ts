import { IntList } from '../../base/int-list.js';
import type { LexedFile } from '../../preprocessor/index.js';
import { encodeIds } from '../../store/index.js';

const scratch = new IntList();

/** As `FileContent` has them. */
export function codeLinesOf(file: LexedFile): Uint8Array {
  file.listCodeLines(scratch);
  // A copy, since a pooled buffer would take its whole pool along to the other thread.
  return new Uint8Array(encodeIds(scratch.items, 0, scratch.length));
}

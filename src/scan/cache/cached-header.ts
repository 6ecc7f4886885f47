import { groupBy } from '../../base/collections.js';
import { IntList } from '../../base/int-list.js';
import type { LexedFile } from '../../preprocessor/index.js';
import type { PackedRecording, PackedRecordings } from './packed-recordings.js';

/** Past this a segment gains no more, so that the archive comes to rest. */
const RECORDINGS_PER_SEGMENT = 64;

export const NO_RECORDINGS: PackedRecordings = { list: [], names: new Int32Array(0) };

/** A system header in one dialect, with the recordings that the archive had and those that this thread has made. */
export class CachedHeader {
  readonly added: PackedRecording[] = [];
  readonly addedNames = new IntList();
  private readonly bySegment: Map<number, PackedRecording[]>;

  /** @param stored null if the archive lacks the header */
  constructor(
    readonly file: LexedFile,
    readonly stored: PackedRecordings | null,
  ) {
    this.bySegment = groupBy(stored?.list ?? [], ({ segment }) => segment);
  }

  storedAt(segment: number): readonly PackedRecording[] {
    return this.bySegment.get(segment) ?? NO_RECORDINGS.list;
  }

  hasRoomAt(segment: number): boolean {
    let count = this.storedAt(segment).length;
    for (const recording of this.added) if (recording.segment === segment) count++;
    return count < RECORDINGS_PER_SEGMENT;
  }
}

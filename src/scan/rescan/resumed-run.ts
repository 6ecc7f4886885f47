// Runs an edited source, and takes the stored facts for each header that would do as it did.
//
//     #define RETRIES 3       new, but no header has ever looked that name up
//     #include "gpio.h"       not read: its part of the stored lists is kept
//     #define DEBUG           new, and some header has
//     #include "log.h"        read, as is every header after it
//     int led = PIN(LED);     PIN is restored from the facts of gpio.h when it is looked up

import type { IntList } from '../../base/int-list.js';
import { DirectiveKind, type HeaderRequest, type Preprocessor } from '../../preprocessor/index.js';
import { IncludeKind, type ListKind } from '../../store/index.js';
import type { Progress, Recorder } from '../record/recorder.js';
import { stemOf } from '../replay/stems.js';
import {
  type Checkpoint,
  CheckpointTaker,
  type Mark,
  type OwnChange,
  type RunningChange,
} from './checkpoint.js';
import { CannotResume, RestoredMacros, type RestoringNeeds } from './restored-macros.js';

/** Headers that are read here are not replayed. Where the rest had more segments, reading the unit whole is quicker. */
const MOST_SEGMENTS_TO_READ = 300;

const NO_HEADERS = new Int32Array(0);

export interface ResumingNeeds extends RestoringNeeds {
  readonly recorder: Recorder;
  /** False only if no header of any unit has looked up a name with this stem. */
  headersMayRead(stem: number): boolean;
}

/** In the unit's lists, it puts minus the database's id for each segment and include that it keeps. */
export class ResumedRun extends CheckpointTaker {
  headersKept = 0;
  private readonly macros: RestoredMacros;
  /** A header has been read, so those after it may meet other macros than they did. */
  private hasRead = false;

  /** @param lists the unit's stored ones */
  constructor(
    private readonly needs: ResumingNeeds,
    unit: Preprocessor,
    private readonly last: Checkpoint,
    private readonly lists: Record<ListKind, Int32Array>,
  ) {
    super(unit);
    this.macros = new RestoredMacros(needs, unit, lists.include);
    this.usesOnce = last.usesOnce;
  }

  override segmentBegins(progress: Progress): void {
    if (this.marks.length === 0 && !this.isSpoiled) {
      // The predefined macros and those of the command line are in force, and their facts are among the stored ones.
      this.needs.recorder.forgetProgress();
      this.keep([0, 0, 0], this.last.marks[0], progress);
    }
    super.segmentBegins(progress);
  }

  override takeInclude(request: HeaderRequest, progress: Progress): boolean {
    const index = this.marks.length;
    super.takeInclude(request, progress);
    if (this.isSpoiled) throw new CannotResume();
    if (this.hasRead) return false;
    if (this.keepHeader(request, index, progress)) return true;
    const [segmentsKept] = this.last.marks[index - 1];
    if (this.last.usesOnce || this.lists.segment.length - segmentsKept > MOST_SEGMENTS_TO_READ)
      throw new CannotResume();
    this.hasRead = true;
    return false;
  }

  override unrepeatable(): void {
    // `#import`, for one, asks which headers have been read.
    if (this.hasRead || this.marks.length === 0) throw new CannotResume();
    super.unrepeatable();
  }

  /** @param index of the mark before the header */
  private keepHeader({ directive, name }: HeaderRequest, index: number, progress: Progress): boolean {
    const [from, to] = this.last.marks.slice(index, index + 2);
    if (to === undefined || directive.kind !== DirectiveKind.Include) return false;
    const [, includes, counter] = from;
    const isAsBefore =
      counter === this.unit.controls.counter &&
      this.needs.stored.isInclude(
        this.lists.include[includes - 1],
        IncludeKind.Include,
        name.text,
        name.angled,
      );
    const changes = isAsBefore ? this.pairChanges(index) : null;
    if (changes === null) return false;
    for (const [[, , , firstUsedBefore], { definition }] of changes) {
      // The next mark is the one after this header, so the header is what used the macro.
      if (firstUsedBefore === index + 1 && definition !== null) definition.used = true;
    }
    this.keep(from, to, progress);
    this.headersKept++;
    return true;
  }

  /** What the file has done so far that a header could notice, each with what it did then. Null if they differ. */
  private pairChanges(index: number): [OwnChange, RunningChange][] | null {
    const isUsed = (used: number): boolean => used !== 0 && used <= index;
    let before = this.last.changes.filter(([, , made]) => made <= index);
    let now = this.changes;
    const areEqual = (): boolean =>
      before.length === now.length &&
      before.every(
        ([, digest, , used], i) => digest === this.digestOf(now[i]) && isUsed(used) === isUsed(now[i].used),
      );
    if (!areEqual()) {
      before = before.filter(([stem]) => this.needs.headersMayRead(stem));
      now = now.filter(({ name }) => this.needs.headersMayRead(stemOf(this.unit.spellings, name)));
    }
    return areEqual() ? before.map((change, i) => [change, now[i]]) : null;
  }

  private keep(from: Mark, [segmentsEnd, includesEnd, counter]: Mark, progress: Progress): void {
    const segments = this.lists.segment.subarray(from[0], segmentsEnd);
    const includes = this.lists.include.subarray(from[1], includesEnd);
    if (!this.unit.controls.hasRoomFor(includes.length, 0)) throw new CannotResume();
    pushNegated(progress.segments, segments);
    pushNegated(progress.includes, includes);
    this.macros.pass(segments);
    this.unit.controls.counter = counter;
    this.unit.controls.passHeaders(includes.length, NO_HEADERS);
  }
}

function pushNegated(list: IntList, ids: Int32Array): void {
  list.append(ids.map((id) => -id));
}

// A unit's own file is never replayed, and most of its time goes to calls that are much alike. A scan
// wants only their uses, so a call is not run if one with its skeleton has run with the same macros.

import { IntList } from '../base/int-list.js';
import { TupleTable } from '../base/tuple-table.js';
import type { Definition, Frame, Preprocessor, Spelling, Workspace } from '../preprocessor/index.js';
import { type Paste, PasteChecker, PasteRecorder } from './call-pastes.js';
import { CallSkeleton } from './call-skeleton.js';
import { moveToFront } from './recording.js';
import type { SegmentFacts } from './segment-facts.js';

const RECORDINGS_PER_SKELETON = 12;
/** In integers. Past it all recordings are dropped. */
const MEMORY_BOUND = 8_000_000;
/** What the objects of a recording, or of a paste, count for. */
const OBJECT_SIZE = 40;

/** One way in which the calls with one skeleton have run. */
interface CallRecording {
  readonly mode: number;
  /** The first so many integers of `data` are pairs of name and definition id. */
  readonly readLength: number;
  /** After the reads, pairs of a part of the skeleton and the shape of its uses. */
  readonly data: Int32Array;
  readonly pastes: readonly Paste[];
  /** The macros whose names were pasted together, each after the definition that did it. */
  readonly pastedMacros: readonly (readonly [Definition, Spelling])[];
  readonly mainFileMacros: readonly Definition[];
  readonly counterSteps: number;
  /** Else it took only the name, and left any parentheses. */
  readonly takesAll: boolean;
  /** A call of more bytes than this might reach a limit, so it must run. */
  readonly longestCall: number;
}

/** What the listener hears while a call is being recorded. */
class RunningCall {
  readonly pastedMacros: [Definition, Spelling][] = [];

  constructor(readonly tracer: PasteRecorder) {}
}

export class CallReplayer {
  replayed = 0;
  run = 0;
  private running: RunningCall | null = null;
  private readonly skeleton: CallSkeleton;
  private readonly checker: PasteChecker;
  private skeletons = new TupleTable();
  /** By skeleton, the last used first. */
  private recordings: CallRecording[][] = [[]];
  private size = 0;
  private readonly data = new IntList();

  constructor(
    private readonly workspace: Workspace,
    private readonly facts: SegmentFacts,
  ) {
    this.skeleton = new CallSkeleton(workspace.macros, workspace.spellings);
    this.checker = new PasteChecker(this.skeleton);
  }

  /** Replays the call at the frame's position, or runs and records it. False if it has done neither. */
  take(unit: Preprocessor, frame: Frame, mode: number): boolean {
    const { skeleton } = this;
    if (!skeleton.read(frame.tokens, frame.position)) return false;
    if (this.size + this.skeletons.pool.length > MEMORY_BOUND) this.forget();
    const id = this.skeletons.internList(skeleton.parts);
    if (id === this.recordings.length) this.recordings.push([]);
    const recordings = this.recordings[id];
    const bytes = frame.file.offsets[skeleton.end - 1] - frame.file.offsets[frame.position];
    for (let i = 0; i < recordings.length; i++) {
      const recording = recordings[i];
      if (recording.mode !== mode || bytes > recording.longestCall || !this.holds(unit, recording)) continue;
      this.apply(unit, frame, moveToFront(recordings, i));
      return true;
    }
    this.run++;
    const recording = this.record(unit, frame, mode);
    if (recording === null) return true;
    this.size += sizeOf(recording);
    if (recordings.unshift(recording) > RECORDINGS_PER_SKELETON)
      this.size -= sizeOf(recordings.pop() as CallRecording);
    return true;
  }

  /** The running call, if there is one, has done something that no recording holds. */
  spoil(): void {
    if (this.running !== null) this.running.tracer.isRepeatable = false;
  }

  pastedMacro(via: Definition, name: Spelling): void {
    const known = this.running?.pastedMacros;
    if (known?.some((pair) => pair[0] === via && pair[1] === name) === false) known.push([via, name]);
  }

  private holds(unit: Preprocessor, { data, readLength, pastes }: CallRecording): boolean {
    return (
      this.workspace.macros.holds(data, readLength) &&
      (pastes.length === 0 || this.checker.hold(unit, pastes))
    );
  }

  private apply(unit: Preprocessor, frame: Frame, recording: CallRecording): void {
    const { skeleton, facts } = this;
    const { data, readLength, pastedMacros, mainFileMacros } = recording;
    const log = this.workspace.macros.segmentLog;
    this.replayed++;
    if (log.isOpen) for (let i = 0; i < readLength; i += 2) log.note(data[i], data[i + 1]);
    for (let i = readLength; i < data.length; i += 2)
      facts.addSite(frame.base + skeleton.firstOf(data[i]), data[i + 1]);
    for (let i = 0; i < pastedMacros.length; i++)
      unit.listener.pasted(pastedMacros[i][0], pastedMacros[i][1]);
    for (let i = 0; i < mainFileMacros.length; i++) mainFileMacros[i].used = true;
    unit.counter += recording.counterSteps;
    frame.position = recording.takesAll ? skeleton.end : frame.position + 1;
  }

  /** Runs the call. Null if it cannot be replayed. */
  private record(unit: Preprocessor, frame: Frame, mode: number): CallRecording | null {
    const { skeleton, facts, data } = this;
    const { position } = frame;
    const { counter } = unit;
    const firstSite = facts.siteCount;
    const { tracer, pastedMacros } = this.follow(unit);
    const takesAll = frame.position === skeleton.end;
    if (!tracer.isRepeatable || !(takesAll || frame.position === position + 1)) return null;

    const { callLog, definitions } = this.workspace.macros;
    const { items: reads, length: readLength } = callLog.reads;
    for (let i = 1; i < readLength; i += 2)
      if (definitions[reads[i]]?.builtin?.gives === 'other') return null;
    data.clear();
    data.pushRange(reads, 0, readLength);
    for (let i = firstSite; i < facts.siteCount; i++) {
      data.push(skeleton.partAt(facts.siteAt(i) - frame.base));
      data.push(facts.shapeAt(facts.siteAt(i)));
    }
    return {
      mode,
      readLength,
      data: data.copy(),
      pastes: tracer.pastes,
      pastedMacros,
      mainFileMacros: tracer.mainFileMacros,
      counterSteps: unit.counter - counter,
      takesAll,
      longestCall: this.longestCall(unit, tracer.stringGrowth),
    };
  }

  private follow(unit: Preprocessor): RunningCall {
    const { callLog } = this.workspace.macros;
    const running = new RunningCall(new PasteRecorder(unit, this.skeleton));
    this.running = running;
    callLog.start();
    try {
      unit.expander.drainCall(running.tracer);
    } finally {
      callLog.stop();
      this.running = null;
    }
    return running;
  }

  /** A plain token may stand for as many as the call has bytes. */
  private longestCall({ expander }: Preprocessor, stringGrowth: number): number {
    const { limits, expansions } = this.workspace;
    const room = Math.min(
      limits.expansionTokens / (expansions.slots.length + 1),
      limits.expansionWork / (expander.work + 1),
      limits.fileSize / (stringGrowth + 1),
    );
    return Math.floor(room) - 1;
  }

  private forget(): void {
    this.skeletons = new TupleTable();
    this.recordings = [[]];
    this.size = 0;
  }
}

function sizeOf({ data, pastes, pastedMacros }: CallRecording): number {
  return data.length + OBJECT_SIZE * (2 + pastes.length + pastedMacros.length);
}

import { InputError } from '../../base/errors.js';
import { type FeatureOracle, Preprocessor, Spellings, Workspace } from '../../preprocessor/index.js';
import { FactSender, Facts, SegmentField, SublistCutter, type UnitFacts } from '../../store/index.js';
import type { CompilerProfile } from '../../toolchain/index.js';
import { createFeatureOracle } from '../../toolchain/index.js';
import { Archive } from '../cache/archive.js';
import { HeaderCache } from '../cache/header-cache.js';
import { Interner } from '../record/interner.js';
import { ObservedDisk } from '../record/observed-disk.js';
import { Recorder } from '../record/recorder.js';
import type { HeaderReads } from '../replay/header-reads.js';
import { Replayer } from '../replay/replayer.js';
import { CheckpointTaker } from '../rescan/checkpoint.js';
import { Resumer } from '../rescan/resumer.js';
import type { ReplayStatistics, UnitsReply, UnitTask, WorkerSettings } from './protocol.js';

/** Runs the units of one thread, with one workspace and one set of facts for them all. */
export class UnitRunner {
  private readonly facts: Facts;
  private readonly sender: FactSender;
  private readonly cutter: SublistCutter;
  private readonly disk = new ObservedDisk();
  private readonly workspace: Workspace;
  private readonly interner: Interner;
  private readonly recorder: Recorder;
  private readonly cache: HeaderCache | null;
  private readonly profiles = new Map<number, { profile: CompilerProfile; features: FeatureOracle }>();
  private resumer: Resumer | null = null;

  constructor({ root, replay, limits, cache, headersKey }: WorkerSettings) {
    const archive = cache && replay ? new Archive(headersKey) : null;
    this.facts = new Facts(archive?.head?.facts);
    this.sender = new FactSender(this.facts);
    this.cutter = new SublistCutter(this.facts);
    this.workspace = new Workspace(limits, this.disk, new Spellings(archive?.head?.spellings));
    this.interner = new Interner(this.facts, this.workspace, this.disk, root);
    this.cache = archive && new HeaderCache(archive, this.workspace, this.interner, this.disk, root);
    this.recorder = replay
      ? new Replayer(this.workspace, this.interner, this.cache)
      : new Recorder(this.workspace, this.interner);
  }

  run(task: UnitTask): void {
    this.sender.addUnit(this.preprocess(task));
  }

  private preprocess(task: UnitTask): UnitFacts {
    if (task.profile)
      this.profiles.set(task.profileId, {
        profile: task.profile,
        features: createFeatureOracle(task.profile),
      });
    const known = this.profiles.get(task.profileId);
    if (known === undefined) throw new RangeError(`profile ${task.profileId} was never sent`);
    if (task.failure !== undefined) return this.failed(task, task.failure);
    const options = { ...task.options, predefinitions: known.profile.predefinitions };
    let unit: Preprocessor;
    try {
      unit = new Preprocessor(this.workspace, options, known.features, this.recorder);
    } catch (error) {
      if (error instanceof InputError) return this.failed(task, error.message);
      throw error;
    }
    return this.resume(task, unit) ?? this.readWhole(unit);
  }

  private readWhole(unit: Preprocessor): UnitFacts {
    const taker = new CheckpointTaker(unit);
    const { segments, includes, errors } = this.recorder.record(unit, taker);
    const outcome = { complete: errors === 0, checkpoint: taker.finish() };
    return this.cutter.cut(outcome, segments.view(), includes.view());
  }

  private resume({ id, resumeFrom }: UnitTask, unit: Preprocessor): UnitFacts | null {
    if (resumeFrom === undefined) return null;
    this.resumer ??= new Resumer(resumeFrom, this.workspace, this.recorder, this.interner);
    const resumed = this.resumer.resume(id, unit);
    if (resumed === null) return null;
    const { outcome, segments, includes } = resumed;
    return this.cutter.cut(outcome, segments, includes);
  }

  /** The units that have run since the last reply. */
  reply(): UnitsReply {
    const headerStems = this.headerReads?.take() ?? new Int32Array(0);
    return { batch: this.sender.takeBatch(), lookups: this.disk.takeLookups(), headerStems };
  }

  /** Before another scan. The files that have not changed keep their tokens and their recordings. */
  refresh(): void {
    this.disk.refresh();
    this.workspace.headers.forget();
    this.interner.forgetContents();
    this.headerReads?.giveAgain();
  }

  /** After each scan. */
  end(): ReplayStatistics {
    const { resumed = 0, headersKept = 0 } = this.resumer ?? {};
    this.resumer?.close();
    this.resumer = null;
    this.cache?.save();
    if (!(this.recorder instanceof Replayer))
      return {
        replayed: 0,
        run: 0,
        fromCache: 0,
        callsReplayed: 0,
        callsRun: 0,
        wholeFilesJoined: 0,
        wholeFilesReplayed: 0,
        resumed,
        headersKept,
        mostMissed: [],
      };
    const histories = this.recorder.histories.flatMap((history) => history ?? []);
    const missed = histories.filter(({ misses }) => misses > 1).sort((a, b) => b.misses - a.misses);
    return {
      replayed: this.recorder.replayed + this.recorder.closedIncludes.bareSegments,
      run: histories.reduce((sum, { misses }) => sum + misses, 0),
      fromCache: this.cache?.hits ?? 0,
      callsReplayed: this.recorder.calls.replayed,
      callsRun: this.recorder.calls.run,
      wholeFilesJoined: this.recorder.wholeFiles.joined,
      wholeFilesReplayed: this.recorder.wholeFiles.replayed,
      resumed,
      headersKept,
      mostMissed: missed.slice(0, 100).map(({ path, line, misses }) => ({ file: path, line, misses })),
    };
  }

  private get headerReads(): HeaderReads | null {
    return this.recorder instanceof Replayer ? this.recorder.headerReads : null;
  }

  /** A unit with one diagnostic and nothing else. */
  private failed(task: UnitTask, message: string): UnitFacts {
    const { interner } = this;
    const file = interner.path(task.file);
    const diagnostic = interner.diagnosticAt(file, 0, 0, { severity: 'error', code: 'unit-failed', message });
    const list = this.facts.tuples.diagnosticList.intern(Int32Array.of(diagnostic), 0, 1);
    const segment = interner.segmentWith(file, SegmentField.Diagnostics, list);
    return this.cutter.cut({ complete: false }, Int32Array.of(segment), new Int32Array(0));
  }
}

import { Worker } from 'node:worker_threads';
import { messageOf } from '../base/errors.js';
import type { PlannedUnit } from '../compile-db/index.js';
import { packageFile } from '../package-files.js';
import type { Facts, UnitFacts } from '../store/facts.js';
import { FactReceiver } from '../store/transfer.js';
import type { CompilerProfile } from '../toolchain/profile.js';
import type { ReplayStatistics, Reply, Request, UnitTask, WorkerSettings } from './protocol.js';
import { orderUnits, Schedule } from './schedule.js';

/** One to work on, and the rest to go on with while the main thread is busy writing. */
const CHUNKS_IN_FLIGHT = 3;

export interface PoolRun {
  settings: WorkerSettings;
  units: readonly PlannedUnit[];
  /** Where the workers' facts are gathered. */
  facts: Facts;
  /** Hears of each chunk of units, whose lists by then hold the ids of `facts`. */
  finished(units: { index: number; facts: UnitFacts }[]): void;
  signal?: AbortSignal;
}

/** Worker threads. Each keeps caches and ids of its own, which is why no general pool serves. */
export class WorkerPool {
  private readonly started: Worker[] = [];
  private readonly idle: Worker[] = [];

  /** A thread takes a while to load, so the first ones start before there is work. */
  constructor(private readonly jobs: number) {
    for (let i = 0; i < Math.min(jobs, 2); i++) this.idle.push(this.spawn());
  }

  async run(run: PoolRun): Promise<ReplayStatistics[]> {
    const lanes = Math.max(1, Math.min(this.jobs, run.units.length));
    const schedule = new Schedule(orderUnits(run.units), lanes);
    const failures = new Map<number, string>();
    const work = async (lane: number): Promise<ReplayStatistics> => {
      for (;;) {
        const statistics = await new Shift(
          this.idle.pop() ?? this.spawn(),
          lane,
          schedule,
          failures,
          run,
        ).work();
        if (statistics !== null) return statistics;
      }
    };
    return Promise.all(Array.from({ length: lanes }, (_, lane) => work(lane)));
  }

  /** Does not wait: a thread's memory is freed while the caller goes on. */
  close(): void {
    for (const worker of this.started.splice(0)) void worker.removeAllListeners('message').terminate();
  }

  private spawn(): Worker {
    const worker = new Worker(packageFile('dist/worker.js'), {
      // The stack must outlast the limits on nesting, however they are raised.
      resourceLimits: { stackSizeMb: 256, maxYoungGenerationSizeMb: 48 },
      execArgv: process.execArgv.filter((option) => option.startsWith('--cpu-prof')),
    });
    // A shift listens for errors in earnest; one from an idle thread must not end the process.
    worker.on('error', () => {});
    this.started.push(worker);
    return worker;
  }
}

/** The work of one thread, from its start until the schedule is empty or the thread dies. */
class Shift {
  private readonly receiver: FactReceiver;
  private readonly running = new Int32Array(new SharedArrayBuffer(4)).fill(-1);
  private readonly inFlight: number[][] = [];
  private readonly profileIds = new Map<CompilerProfile, number>();

  constructor(
    private readonly worker: Worker,
    private readonly lane: number,
    private readonly schedule: Schedule,
    private readonly failures: Map<number, string>,
    private readonly run: PoolRun,
  ) {
    this.receiver = new FactReceiver(run.facts);
  }

  /** Null if the thread died, in which case its units are back on the schedule. */
  work(): Promise<ReplayStatistics | null> {
    const { worker, run } = this;
    return new Promise((resolve, reject) => {
      run.signal?.throwIfAborted();
      run.signal?.addEventListener('abort', () => reject(run.signal?.reason), { once: true });
      worker.on('message', (reply: Reply) => {
        try {
          if (reply.kind === 'statistics') resolve(reply.statistics);
          else this.receive(reply);
        } catch (error) {
          reject(error);
        }
      });
      worker.once('error', (error) => {
        // Replies that were sent before the error arrive before the exit.
        worker.once('exit', () => (this.blame(error) ? resolve(null) : reject(error)));
      });
      if (worker.threadId < 0) throw new Error('a worker thread could not start; run `npm run build`');
      this.send({ kind: 'start', settings: run.settings, running: this.running });
      this.fill();
    });
  }

  private receive({ batch, units }: Extract<Reply, { kind: 'units' }>): void {
    this.inFlight.shift();
    this.fill();
    this.receiver.absorb(batch);
    for (const { facts } of units) this.receiver.translateUnit(facts);
    this.run.finished(units);
  }

  private fill(): void {
    while (this.inFlight.length < CHUNKS_IN_FLIGHT) {
      const chunk = this.schedule.take(this.lane);
      if (chunk.length === 0) break;
      this.inFlight.push(chunk);
      this.send({ kind: 'units', tasks: chunk.map((index) => this.task(index)) });
    }
    if (this.inFlight.length === 0) this.send({ kind: 'statistics' });
  }

  /** Lays a thread's death to the unit that it was running. False if no unit can be blamed. */
  private blame(error: unknown): boolean {
    const index = Atomics.load(this.running, 0);
    if (index < 0 || this.failures.has(index)) return false;
    this.failures.set(index, `the unit could not be finished: ${messageOf(error)}`);
    this.schedule.giveBack(this.lane, this.inFlight.flat());
    return true;
  }

  private task(index: number): UnitTask {
    const { file, options, profile } = this.run.units[index];
    const { predefinitions: _, ...rest } = options;
    const isNew = !this.profileIds.has(profile);
    const profileId = this.profileIds.get(profile) ?? this.profileIds.size;
    this.profileIds.set(profile, profileId);
    return {
      index,
      file,
      options: rest,
      profileId,
      profile: isNew ? profile : undefined,
      failure: this.failures.get(index),
    };
  }

  private send(request: Request): void {
    this.worker.postMessage(request);
  }
}

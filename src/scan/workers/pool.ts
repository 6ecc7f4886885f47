import { availableParallelism } from 'node:os';
import { messageOf } from '../../base/errors.js';
import type { Facts, UnitFacts } from '../../store/index.js';
import type { Job } from '../rescan/work.js';
import type { ReplayStatistics, UnitsReply, WorkerSettings } from './protocol.js';
import { orderJobs, Schedule } from './schedule.js';
import { ThreadDied, WorkerThread } from './worker-thread.js';

/** One to work on, and the rest to go on with while the main thread is busy writing. */
const CHUNKS_IN_FLIGHT = 3;

/**
 * A new thread is several times slower until V8 has compiled its code, which takes a core of its own.
 * It also reads and records again the headers that the others have.
 * Measured on two cores: up to about this many units for each thread, one thread beats two.
 */
const UNITS_TO_WARM_UP = 750;

export interface PoolRun {
  settings: WorkerSettings;
  jobs: readonly Job[];
  /** The unit's lists hold the ids of the pool's `Facts`, and are valid only during the call. */
  unitFinished(job: Job, facts: UnitFacts): void;
  chunkFinished(reply: UnitsReply): void;
}

/** Worker threads. Each keeps caches and ids of its own, which is why no general pool serves. */
export class WorkerPool {
  private readonly threads: (WorkerThread | undefined)[] = [];

  /** @param facts where the threads' facts are gathered */
  constructor(
    private readonly size: number,
    private readonly facts: Facts,
  ) {}

  /** A thread takes a while to load, so the first can start before there is work. */
  warmUp(): void {
    this.thread(0);
  }

  run(run: PoolRun): Promise<ReplayStatistics[]> {
    const lanes = this.lanesFor(run.jobs.length);
    const schedule = new Schedule(orderJobs(run.jobs), lanes);
    const failures = new Map<Job, string>();
    return Promise.all(Array.from({ length: lanes }, (_, lane) => this.work(lane, schedule, failures, run)));
  }

  /** Does not wait: a thread's memory is freed while the caller goes on. */
  close(): void {
    for (const thread of this.threads.splice(0)) thread?.stop();
  }

  /** A thread that dies costs the unit that it was running; a new one takes over the rest. */
  private async work(
    lane: number,
    schedule: Schedule,
    failures: Map<Job, string>,
    run: PoolRun,
  ): Promise<ReplayStatistics> {
    /** The chunks that it has been sent, and has not answered. */
    const sent: Job[][] = [];
    const thread = this.thread(lane);
    const fill = (): void => {
      while (sent.length < CHUNKS_IN_FLIGHT) {
        const chunk = schedule.take(lane);
        if (chunk.length === 0) return;
        sent.push(chunk);
        thread.send(chunk, failures);
      }
    };
    try {
      thread.begin(run.settings);
      fill();
      while (sent.length > 0) {
        const reply = await thread.nextReply();
        const chunk = sent.shift() ?? [];
        fill();
        thread.receiver.absorb(reply.batch, (facts, index) => run.unitFinished(chunk[index], facts));
        run.chunkFinished(reply);
      }
      return await thread.end();
    } catch (error) {
      const culprit =
        error instanceof ThreadDied ? sent.flat().find(({ id }) => id === error.unitId) : undefined;
      if (culprit === undefined || failures.has(culprit)) throw error;
      failures.set(culprit, `the unit could not be finished: ${messageOf(error)}`);
      schedule.giveBack(lane, sent.flat());
      this.threads[lane] = undefined;
      return this.work(lane, schedule, failures, run);
    }
  }

  private lanesFor(units: number): number {
    const isShort = units < this.size * UNITS_TO_WARM_UP;
    const leavesCore = isShort && this.size > 1 && this.size >= availableParallelism();
    return Math.min(this.size - Number(leavesCore), units);
  }

  private thread(lane: number): WorkerThread {
    this.threads[lane] ??= new WorkerThread(this.facts);
    return this.threads[lane];
  }
}

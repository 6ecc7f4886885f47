import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { distinct } from '../base/collections.js';
import { InputError } from '../base/errors.js';
import { IntList } from '../base/int-list.js';
import { loadConfig } from '../compile-db/index.js';
import { packageVersion } from '../package-files.js';
import {
  addLookups,
  ContentHashes,
  DatabaseUpdater,
  DatabaseWriter,
  DEFAULT_DATABASE,
  Draft,
  Facts,
  hashBytes,
  type Lookups,
  LookupTable,
  openDatabase,
  type Store,
  storedPath,
  type UnitSink,
  writeSettings,
} from '../store/index.js';
import { digest, withCache } from '../toolchain/index.js';
import { type Configuration, storedConfigurations } from './configurations.js';
import type { ScanOptions, ScanResult } from './options.js';
import { type Changes, findChanges } from './rescan/changes.js';
import { obtainPlan, type Plan } from './rescan/plan-cache.js';
import { allowResuming, everything, remainingWork, type Work } from './rescan/work.js';
import { combineStatistics, Phases } from './statistics.js';
import { summarise, type TargetSummary } from './summary.js';
import { WorkerPool } from './workers/pool.js';
import { putV8ThreadsLast } from './workers/priorities.js';
import type { ReplayStatistics } from './workers/protocol.js';
import { WORKER_FILE } from './workers/worker-thread.js';

/** With nothing else to write, new stamps are worth a write only if they spare this many reads. */
const RESTAMPS_WORTH_A_WRITE = 200;

/** The threads, and the facts that they have sent, which later scans can go on with. */
class Workers {
  readonly facts = new Facts();
  readonly hashes = new ContentHashes(this.facts);
  readonly pool: WorkerPool;
  /** The root that its facts are relative to, once it has any. */
  root: string | null = null;

  constructor(jobs: number) {
    this.pool = new WorkerPool(jobs, this.facts);
  }
}

/** Scans as often as it is asked to. Until it is closed, its threads keep their caches. */
export class Scanner {
  readonly db: string;
  /** The paths that the last plan was made from. */
  planInputs: string[] = [];
  private readonly cwd: string;
  private readonly jobs: number;
  private knownEngine: string | undefined;
  private workers: Workers;
  private force: boolean;
  /** Those that the database had. They are a user's choice, so they outlive `force` and a new version. */
  private configurations: Configuration[] = [];

  /** @param once no scan follows the first, so the threads can go before the database is written */
  constructor(
    private readonly options: ScanOptions,
    private readonly once: boolean,
  ) {
    this.cwd = resolve(options.cwd ?? '.');
    this.db = resolve(this.cwd, options.db ?? DEFAULT_DATABASE);
    this.jobs = options.jobs ?? availableParallelism();
    if (!Number.isInteger(this.jobs) || this.jobs < 1)
      throw new InputError('the number of jobs must be a whole number from 1 up');
    this.force = options.force === true || options.replay === false;
    if (options.tuneV8) putV8ThreadsLast();
    this.workers = new Workers(this.jobs);
  }

  /** Facts are reused only by the very build that found them, under the same limits. */
  private get engine(): string {
    this.knownEngine ??= `${packageVersion()} ${hashBytes(readFileSync(WORKER_FILE))} ${JSON.stringify(this.options.limits ?? {})}`;
    return this.knownEngine;
  }

  async scan(): Promise<ScanResult> {
    const { signal } = this.options;
    signal?.throwIfAborted();
    // A thread takes longer to start than all else that comes before its first unit.
    if (!existsSync(this.db)) this.workers.pool.warmUp();
    const draft = new Draft(this.db);
    const stop = (): void => this.close();
    signal?.addEventListener('abort', stop);
    let previous: Store | null = null;
    try {
      previous = this.openPrevious(draft);
      return await withCache(this.options.cache !== false, () => this.scanInto(draft, previous));
    } catch (error) {
      this.close();
      throw signal?.aborted ? signal.reason : draft.explain(error);
    } finally {
      signal?.removeEventListener('abort', stop);
      previous?.close();
      draft.close();
    }
  }

  /** Ends the threads. Another scan would start new ones. */
  close(): void {
    this.workers.pool.close();
    this.workers = new Workers(this.jobs);
  }

  private openPrevious(draft: Draft): Store | null {
    if (!existsSync(draft.path)) return null;
    try {
      const store = openDatabase(draft.path);
      try {
        this.configurations = storedConfigurations(store);
      } catch {
        // It is damaged, or from a build between two releases.
      }
      if (!this.force && draft.canCopy && store.setting('engine') === this.engine) return store;
      store.close();
    } catch (error) {
      // A database of ours that is damaged is simply written anew.
      if (!(error instanceof InputError)) throw error;
    }
    return null;
  }

  private async scanInto(draft: Draft, previous: Store | null): Promise<ScanResult> {
    const phases = new Phases();
    if (previous === null) {
      if (this.workers.root !== null) this.close();
      this.workers.pool.warmUp();
    }
    const plan = await this.plan(previous);
    this.planInputs = plan.inputs;
    phases.end('plan');
    const changes =
      previous?.root === plan.root ? findChanges(previous, () => this.workers.pool.warmUp()) : null;
    const work =
      previous !== null && changes !== null
        ? remainingWork(plan, previous, changes.staleUnits)
        : everything(plan.units ?? []);
    // Threads that stay are better off reading the headers once, and replaying them from then on.
    if (this.once && changes !== null) allowResuming(work, changes.editedUnits, draft.path);
    phases.end('compare');
    const result = (targets: TargetSummary[], statistics: ReplayStatistics[]): ScanResult => ({
      db: this.db,
      root: plan.root,
      targets,
      scanned: work.jobs.length,
      reused: work.reused,
      dropped: work.gone.length,
      statistics: { ...combineStatistics(statistics, plan.root), phases: phases.durations },
    });
    if (
      plan.units === null &&
      work.jobs.length === 0 &&
      (changes?.newStamps.size ?? 0) < RESTAMPS_WORTH_A_WRITE
    ) {
      return result(JSON.parse(previous?.setting('summary') ?? '[]'), []);
    }

    const update = work.reused > 0 ? changes : null;
    // A new database takes all the workers' facts, so none may be left from an earlier scan.
    if (this.workers.root !== null && (this.workers.root !== plan.root || update === null)) this.close();
    this.workers.root = plan.root;
    const { sink, statistics } = await this.preprocess(plan, work, () =>
      this.openSink(draft, plan, work, update),
    );
    if (this.once) this.workers.pool.close();
    phases.end('preprocess');
    sink.finish();
    const targets = summarise(sink.sql, plan.root);
    const about = { root: plan.root, version: packageVersion(), scanned_at: new Date().toISOString() };
    writeSettings(sink.sql, {
      ...about,
      engine: this.engine,
      plan: plan.record,
      summary: JSON.stringify(targets),
    });
    this.workers.facts.contents.clear();
    previous?.close();
    draft.commit();
    this.force = false;
    phases.end('write');
    return result(targets, statistics);
  }

  private plan(previous: Store | null): Promise<Plan> {
    const { options, cwd } = this;
    const { databases, targets, root, probe, allowCompilers, include, exclude, pathMaps } = options;
    const request = { databases, targets, cwd, root, probe, allowCompilers, include, exclude, pathMaps };
    const config = options.config ?? loadConfig(cwd);
    return obtainPlan(
      {
        ...request,
        config,
        force: this.force && options.force,
        warn: (message) => options.onWarning?.(message),
      },
      { shard: options.shard, configurations: options.configurations ?? this.configurations },
      this.db,
      previous?.setting('plan'),
    );
  }

  private openSink(draft: Draft, plan: Plan, work: Work, changes: Changes | null): UnitSink {
    const { facts, hashes } = this.workers;
    if (changes === null) return new DatabaseWriter(draft, facts, hashes, plan.targets);
    const removedUnits = [...work.gone, ...work.jobs.map(({ id }) => id)];
    const updater = new DatabaseUpdater(draft, facts, hashes, {
      targets: plan.targets,
      removedUnits,
      unchangedFiles: changes.unchangedFiles,
      newStamps: changes.newStamps,
    });
    new LookupTable(updater.sql).write(changes.lookups);
    return updater;
  }

  private async preprocess(
    { root, targets }: Plan,
    { jobs }: Work,
    openSink: () => UnitSink,
  ): Promise<{ sink: UnitSink; statistics: ReplayStatistics[] }> {
    const { options, workers } = this;
    const { replay = true, limits = {}, tuneV8 = false, cache = true } = options;
    // Projects that are scanned with the same compilers share their cached headers.
    const compilers = distinct(targets.map(({ compiler, triple }) => `${compiler} ${triple}`)).sort();
    const headersKey = `headers-${digest([this.engine, compilers])}`;
    const lookups: Lookups = new Map();
    const headerStems = new IntList();
    let done = 0;
    options.signal?.throwIfAborted();
    options.onProgress?.(done, jobs.length);
    const running = workers.pool.run({
      settings: { root, replay, limits, tuneV8, cache, headersKey },
      jobs,
      unitFinished({ id, unit }, facts) {
        sink.addUnit(id, unit, workers.facts.texts.file.internText(storedPath(root, unit.file)), facts);
        done++;
      },
      chunkFinished(reply) {
        sink.writeAhead();
        addLookups(lookups, reply.lookups);
        headerStems.append(reply.headerStems);
        options.onProgress?.(done, jobs.length);
      },
    });
    // The threads start while the draft is made. If that fails they are stopped, which is no second fault.
    running.catch(() => {});
    const sink = openSink();
    const statistics = await running;
    new LookupTable(sink.sql).extend(lookups);
    if (replay) sink.addHeaderStems(headerStems.view());
    return { sink, statistics };
  }
}

/** One scan, with the configurations as they are given or stored. */
export async function scan(options: ScanOptions = {}): Promise<ScanResult> {
  const scanner = new Scanner(options, true);
  try {
    return await scanner.scan();
  } finally {
    scanner.close();
  }
}

import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { InputError } from '../base/errors.js';
import { loadConfig, type PlanRequest, planScan, type ScanPlan } from '../compile-db/index.js';
import type { Limits } from '../preprocessor/index.js';
import { DEFAULT_DATABASE, storedPath } from '../store/index.js';
import { DatabaseWriter } from '../store/writer.js';
import { WorkerPool } from './pool.js';
import type { ReplayStatistics, SegmentMisses } from './protocol.js';
import { summarise, type TargetSummary } from './summary.js';

export interface ScanOptions extends Omit<PlanRequest, 'warn'> {
  /** The database to write; `cppgraph.db` in `cwd` by default. */
  db?: string;
  /** Worker threads; one for each core by default. */
  jobs?: number;
  /** False runs every segment of every unit. The facts are the same. */
  replay?: boolean;
  /** Reuse nothing of the last scan. */
  force?: boolean;
  /** Scan only the `index`th of `count` parts, counted from 1. */
  shard?: { index: number; count: number };
  limits?: Partial<Limits>;
  /** Ends the scan, and leaves the database as it was. */
  signal?: AbortSignal;
  onWarning?(message: string): void;
  onProgress?(done: number, total: number): void;
}

export interface ScanStatistics extends ReplayStatistics {
  /** Wall time in milliseconds, in order. */
  phases: Record<string, number>;
}

export interface ScanResult {
  /** Absolute. */
  db: string;
  root: string;
  targets: TargetSummary[];
  statistics: ScanStatistics;
}

/** Preprocesses every unit for every target, and replaces the database once all is written. */
export async function scan(options: ScanOptions = {}): Promise<ScanResult> {
  const cwd = resolve(options.cwd ?? '.');
  const db = resolve(cwd, options.db ?? DEFAULT_DATABASE);
  const jobs = options.jobs ?? availableParallelism();
  if (!Number.isInteger(jobs) || jobs < 1)
    throw new InputError('the number of jobs must be a whole number from 1 up');
  const phases: Record<string, number> = {};
  let last = performance.now();
  const endPhase = (name: string): void => {
    phases[name] = performance.now() - last;
    last = performance.now();
  };

  const pool = new WorkerPool(jobs);
  let writer: DatabaseWriter | undefined;
  try {
    const config = options.config ?? loadConfig(cwd);
    const plan = takeShard(
      await planScan({ ...options, cwd, config, warn: options.onWarning ?? ((): void => {}) }),
      options.shard,
    );
    endPhase('plan');
    writer = new DatabaseWriter(db, plan.root, plan.targets);
    const statistics = await preprocess(pool, plan, writer, options);
    pool.close();
    endPhase('preprocess');
    writer.commit();
    endPhase('write');
    const targets = summarise(db, plan);
    endPhase('summarise');
    return { db, root: plan.root, targets, statistics: { ...combine(statistics, plan.root), phases } };
  } finally {
    pool.close();
    writer?.close();
  }
}

function preprocess(
  pool: WorkerPool,
  plan: ScanPlan,
  writer: DatabaseWriter,
  options: ScanOptions,
): Promise<ReplayStatistics[]> {
  let done = 0;
  options.onProgress?.(done, plan.units.length);
  return pool.run({
    settings: { root: plan.root, replay: options.replay ?? true, limits: options.limits ?? {} },
    units: plan.units,
    facts: writer.facts,
    signal: options.signal,
    finished(units) {
      for (const { index, facts } of units) writer.addUnit(index + 1, plan.units[index], facts);
      writer.writeAhead();
      done += units.length;
      options.onProgress?.(done, plan.units.length);
    },
  });
}

/** A shard is a run of neighbours, which replay best together. */
function takeShard(plan: ScanPlan, shard: ScanOptions['shard']): ScanPlan {
  if (shard === undefined) return plan;
  const { index, count } = shard;
  if (!Number.isInteger(index) || !Number.isInteger(count) || index < 1 || index > count) {
    throw new InputError('a shard is I/N, with I from 1 to N');
  }
  const bound = (part: number): number => Math.floor((plan.units.length * part) / count);
  return { ...plan, units: plan.units.slice(bound(index - 1), bound(index)) };
}

function combine(workers: ReplayStatistics[], root: string): ReplayStatistics {
  const missed = new Map<string, SegmentMisses>();
  for (const { file, line, misses } of workers.flatMap(({ mostMissed }) => mostMissed)) {
    const key = `${file}:${line}`;
    missed.set(key, { file: storedPath(root, file), line, misses: misses + (missed.get(key)?.misses ?? 0) });
  }
  return {
    replayed: workers.reduce((sum, { replayed }) => sum + replayed, 0),
    run: workers.reduce((sum, { run }) => sum + run, 0),
    mostMissed: [...missed.values()].sort((a, b) => b.misses - a.misses).slice(0, 10),
  };
}

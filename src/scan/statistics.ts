import { storedPath } from '../store/index.js';
import type { ReplayStatistics, SegmentMisses } from './workers/protocol.js';

export class Phases {
  /** Wall time in milliseconds, in order. */
  readonly durations: Record<string, number> = {};
  private last = performance.now();

  end(name: string): void {
    const now = performance.now();
    this.durations[name] = now - this.last;
    this.last = now;
  }
}

export function combineStatistics(workers: ReplayStatistics[], root: string): ReplayStatistics {
  const missed = new Map<string, SegmentMisses>();
  for (const { file, line, misses } of workers.flatMap(({ mostMissed }) => mostMissed)) {
    const key = `${file}:${line}`;
    missed.set(key, { file: storedPath(root, file), line, misses: misses + (missed.get(key)?.misses ?? 0) });
  }
  const total = (key: Exclude<keyof ReplayStatistics, 'mostMissed'>): number =>
    workers.reduce((sum, worker) => sum + worker[key], 0);
  return {
    replayed: total('replayed'),
    run: total('run'),
    fromCache: total('fromCache'),
    callsReplayed: total('callsReplayed'),
    callsRun: total('callsRun'),
    wholeFilesJoined: total('wholeFilesJoined'),
    wholeFilesReplayed: total('wholeFilesReplayed'),
    resumed: total('resumed'),
    headersKept: total('headersKept'),
    mostMissed: [...missed.values()].sort((a, b) => b.misses - a.misses).slice(0, 10),
  };
}

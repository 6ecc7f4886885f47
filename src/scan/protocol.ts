// The messages between the main thread and a worker.

import type { Limits, UnitOptions } from '../preprocessor/index.js';
import type { UnitFacts } from '../store/facts.js';
import type { FactBatch } from '../store/transfer.js';
import type { CompilerProfile } from '../toolchain/profile.js';

export interface WorkerSettings {
  root: string;
  replay: boolean;
  limits: Partial<Limits>;
}

export interface UnitTask {
  /** Its place in the plan. */
  index: number;
  /** Its real path. */
  file: string;
  options: Omit<UnitOptions, 'predefinitions'>;
  profileId: number;
  /** Sent with the first task that has this `profileId`. */
  profile?: CompilerProfile;
  /** Why it is not to be run: it has killed a worker already. */
  failure?: string;
}

export type Request =
  | {
      kind: 'start';
      settings: WorkerSettings /** Holds the index of the running unit, or -1. */;
      running: Int32Array;
    }
  | { kind: 'units'; tasks: UnitTask[] }
  | { kind: 'statistics' };

export interface SegmentMisses {
  file: string;
  line: number;
  misses: number;
}

export interface ReplayStatistics {
  replayed: number;
  /** Segments of headers that had to run. */
  run: number;
  mostMissed: SegmentMisses[];
}

export type Reply =
  | { kind: 'units'; batch: FactBatch; units: { index: number; facts: UnitFacts }[] }
  | { kind: 'statistics'; statistics: ReplayStatistics };

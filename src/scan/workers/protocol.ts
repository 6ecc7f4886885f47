// The messages between the main thread and a worker.

import type { Limits, UnitOptions } from '../../preprocessor/index.js';
import type { FactBatch, Lookups } from '../../store/index.js';
import type { CompilerProfile } from '../../toolchain/index.js';

export interface WorkerSettings {
  root: string;
  replay: boolean;
  limits: Partial<Limits>;
  tuneV8: boolean;
  /** Whether the user's cache may be used at all. */
  cache: boolean;
  /** The entry of the cache that has system headers for this scan. */
  headersKey: string;
}

export interface UnitTask {
  id: number;
  /** Its real path. */
  file: string;
  options: Omit<UnitOptions, 'predefinitions'>;
  profileId: number;
  /** Sent with the first task that has this `profileId`. */
  profile?: CompilerProfile;
  /** The last scan's database, if the unit may keep the facts that its headers have there. */
  resumeFrom?: string;
  /** Why it is not to be run: it has killed a worker already. */
  failure?: string;
}

/** `units` is answered with a `UnitsReply`, and `end` with `ReplayStatistics`. */
export type Request =
  { kind: 'begin'; settings: WorkerSettings } | { kind: 'units'; tasks: UnitTask[] } | { kind: 'end' };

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
  /** Segments of system headers that did not have to run, as the user's cache had a recording. */
  fromCache: number;
  /** Of the macro calls in the text of the segments that ran. */
  callsReplayed: number;
  callsRun: number;
  /** How often the recordings of a header, and of all that it includes, were joined into one. */
  wholeFilesJoined: number;
  /** The includes that such a joined recording stood in for. */
  wholeFilesReplayed: number;
  /** Units of a rescan that were not read whole, and the includes in their own files whose headers they passed over. */
  resumed: number;
  headersKept: number;
}

export interface UnitsReply {
  /** Its units are in the order of the tasks. */
  batch: FactBatch;
  lookups: Lookups;
  /** The stems of the names that headers have looked up since the last reply. */
  headerStems: Int32Array;
}

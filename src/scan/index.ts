export { type MergeOptions, type MergeResult, merge } from './merge.js';
export type { ScanOptions, ScanResult, ScanStatistics } from './options.js';
export type { Shard } from './plan-cache.js';
export type { ReplayStatistics, SegmentMisses } from './protocol.js';
export { scan } from './scanner.js';
export type { ScanProblem, TargetSummary } from './summary.js';
export { type WatchOptions, watch } from './watch.js';

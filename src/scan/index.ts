export type { ReplayStatistics, SegmentMisses } from './protocol.js';
export { type ScanOptions, type ScanResult, type ScanStatistics, scan } from './scan.js';
export type { ScanProblem, TargetSummary } from './summary.js';

export { DEFAULT_REPORT, type ReportOptions, type ReportResult, writeReport } from './report.js';

export { type ExpandFileOptions, type ExpandOptions, expand, expandFile, hasDatabase } from './expand.js';
export type { ExpansionProblem, ExpansionRow } from './expansion.js';
export type { ExpansionStep } from './steps.js';

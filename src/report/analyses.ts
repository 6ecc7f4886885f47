// The questions that need no value of a macro run on a second thread, while the first packs the macros and sources.

import { Worker } from 'node:worker_threads';
import { InputError } from '../base/errors.js';
import { packageFile } from '../package-files.js';
import type {
  BulkInclude,
  CheckedFinding,
  CheckOptions,
  CostRow,
  UnreadCounts,
  UnusedRow,
} from '../queries/index.js';

export interface AnalysisRequest {
  db: string;
  targets: string[];
  objects: readonly string[];
  check: Pick<CheckOptions, 'rules' | 'ignore' | 'public' | 'baseline'>;
  include: readonly string[];
  exclude: readonly string[];
  /** Globs of the files whose macros `unused` does not list. */
  withoutVerdicts: readonly string[];
}

/** A row of `unused --all`, cut down, since there are tens of thousands to hand over. */
export type Verdict = [
  name: string,
  file: string,
  line: number,
  verdict: UnusedRow['verdict'],
  certain: boolean,
];

export interface Analyses {
  costs: CostRow[];
  findings: CheckedFinding[];
  leftOut: string | null;
  includes: BulkInclude[];
  verdicts: Verdict[];
  /** The rows of plain `unused`, and why none is certain if the search for mentions fell short. */
  unused: UnusedRow[];
  shortfall: string | null;
  unread: UnreadCounts;
}

/** An error loses its class on the way between threads. */
export type AnalysisReply = Analyses | { inputError: string };

/** Runs `meanwhile` on this thread, and returns both results. */
export async function analyseDuring<Result>(
  request: AnalysisRequest,
  meanwhile: () => Result,
): Promise<[Analyses, Result]> {
  const worker = new Worker(packageFile('dist/report-worker.js'), {
    workerData: request,
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 192 },
  });
  try {
    const result = meanwhile();
    const reply = await new Promise<AnalysisReply>((resolve, reject) => {
      worker.once('message', resolve).once('error', reject);
      worker.once('exit', () => reject(new Error("the report's second thread stopped without an answer")));
    });
    if ('inputError' in reply) throw new InputError(reply.inputError);
    return [reply, result];
  } finally {
    await worker.terminate();
  }
}

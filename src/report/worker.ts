import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../base/errors.js';
import { BulkQueries } from '../queries/index.js';
import { openDatabase, type Store } from '../store/index.js';
import type { Analyses, AnalysisReply, AnalysisRequest } from './analyses.js';

function analyse(
  store: Store,
  { targets, check: rules, include, exclude, withoutVerdicts }: AnalysisRequest,
): Analyses {
  const leftOut: string[] = [];
  const queries = new BulkQueries(store, { targets });
  const { rows, shortfall } = queries.unused(withoutVerdicts);
  return {
    findings: queries.findings({ ...rules, onLeftOut: (message) => leftOut.push(message) }),
    leftOut: leftOut[0] ?? null,
    costs: queries.costs(),
    includes: queries.includes(),
    verdicts: queries
      .verdicts()
      .map(({ name, file, line, verdict, certain }) => [name, file, line, verdict, certain]),
    unused: rows,
    shortfall,
    unread: queries.unread(include, [...exclude, ...(rules.ignore ?? [])]),
  };
}

function reply(request: AnalysisRequest): AnalysisReply {
  try {
    const whole = openDatabase(request.db);
    try {
      const store = whole.withObjects(request.objects);
      return store.underOneLock(() => analyse(store, request));
    } finally {
      whole.close();
    }
  } catch (error) {
    if (error instanceof InputError) return { inputError: error.message };
    throw error;
  }
}

parentPort?.postMessage(reply(workerData));

// The entry point of a worker thread.

import { parentPort, workerData } from 'node:worker_threads';
import { withCache } from '../../toolchain/index.js';
import type { Request } from './protocol.js';
import { UnitRunner } from './unit-runner.js';
import { loadNodeModules, tuneV8 } from './v8-flags.js';

/** Holds the id of the running unit, for the main thread to read if this one dies. */
const running: Int32Array = workerData;
let runner: UnitRunner | undefined;
let usesCache = true;

// The main thread is still planning, so there is time to load these.
loadNodeModules();

parentPort?.on('message', (request: Request) => {
  if (request.kind === 'begin') usesCache = request.settings.cache;
  withCache(usesCache, () => serve(request));
});

function serve(request: Request): void {
  if (request.kind === 'begin') {
    if (request.settings.tuneV8 && runner === undefined) tuneV8();
    runner?.refresh();
    runner ??= new UnitRunner(request.settings);
  } else if (runner === undefined) throw new Error('a scan must begin first');
  else if (request.kind === 'end') parentPort?.postMessage(runner.end());
  else {
    for (const task of request.tasks) {
      Atomics.store(running, 0, task.id);
      runner.run(task);
    }
    // Copied, not transferred: once any buffer is detached, V8 checks every use of every typed array.
    parentPort?.postMessage(runner.reply());
  }
}

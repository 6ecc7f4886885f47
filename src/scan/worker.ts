// The entry point of a worker thread.

import { parentPort } from 'node:worker_threads';
import { FactSender } from '../store/transfer.js';
import type { Reply, Request, UnitTask } from './protocol.js';
import { UnitRunner } from './unit-runner.js';

parentPort?.once('message', (first: Request) => {
  if (first.kind !== 'start') throw new Error('a worker must be started first');
  const runner = new UnitRunner(first.settings);
  const sender = new FactSender(runner.facts);

  const runUnits = (tasks: UnitTask[]): Reply => {
    const units = tasks.map((task) => {
      Atomics.store(first.running, 0, task.index);
      return { index: task.index, facts: runner.run(task) };
    });
    return { kind: 'units', batch: sender.takeBatch(), units };
  };

  parentPort?.on('message', (request: Request) => {
    const reply: Reply =
      request.kind === 'units'
        ? runUnits(request.tasks)
        : { kind: 'statistics', statistics: runner.statistics() };
    parentPort?.postMessage(reply);
  });
});

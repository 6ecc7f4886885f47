import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check, loadConfig, why } from '../src/index.js';
import { EXAMPLE } from './report/support.js';
import { scanFolder } from './support/project.js';
import { lacks } from './support/tools.js';
import { makeTree } from './support/tree.js';

const scanExample = () => scanFolder(EXAMPLE, { db: join(makeTree(), 'cppgraph.db') });

test('the example scans with no compiler, and each target takes its own port', async () => {
  const { result, rows } = await scanExample();
  expect(result.targets.map(({ units, incomplete }) => [units, incomplete])).toEqual(Array(3).fill([5, 0]));
  expect(rows("SELECT target, included FROM includes WHERE included LIKE '%/board.h' ORDER BY 1")).toEqual([
    { target: 'arm-linux-gnueabi', included: 'port/arm/board.h' },
    { target: 'riscv', included: 'port/riscv/board.h' },
    { target: 'x86_64', included: 'port/sim/board.h' },
  ]);
});

test('the faults that its README lists are found, and no others', async () => {
  const { store } = await scanExample();
  expect(
    check(store, { rules: loadConfig(EXAMPLE).rules }).map(
      ({ rule, name, file, line }) => `${file}:${line} ${rule} ${name}`,
    ),
  ).toEqual([
    'app/main.c:null unused-flag USE_WATCHDOG',
    'app/telemetry.c:11 dead-region CONFIG_CRC_TABEL',
    'app/telemetry.c:11 undefined-in-condition CONFIG_CRC_TABEL',
    'config/config.h:8 unused-macro CONFIG_CRC_TABLE',
    'config/config.h:10 unused-macro CONFIG_RADIO_RETRIES',
    'drivers/thermometer.h:1 guard DRIVERS_SENSOR_H',
    'kernel/task.h:4 include-cycle kernel/task.h',
    'lib/ring.h:12 inconsistent-header CONFIG_RING_STATS',
    'lib/ring.h:12 tested-before-defined CONFIG_RING_STATS',
    'port/riscv/board.h:17 conflicting-definition CONSOLE_BAUD',
  ]);
  expect(why(store, 'kernel/timer.h', 12).map(({ active }) => active)).toEqual([true, false, false]);
});

for (const compiler of ['gcc', 'arm-linux-gnueabi-gcc', 'riscv64-linux-gnu-gcc']) {
  test.skipIf(lacks(compiler))(`${compiler} compiles the example`, () => {
    const output = join(makeTree(), 'unit.o');
    for (const { command } of JSON.parse(readFileSync(join(EXAMPLE, 'compile_commands.json'), 'utf8'))) {
      const args = command.replaceAll('\\"', '"').split(' ').slice(1);
      const { status, stderr } = spawnSync(compiler, [...args, '-o', output], {
        cwd: EXAMPLE,
        encoding: 'utf8',
      });
      expect(status, stderr).toBe(0);
    }
  });
}

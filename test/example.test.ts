import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY, scanFolder } from './support/project.js';
import { lacks } from './support/tools.js';
import { makeTree } from './support/tree.js';

const EXAMPLE = join(REPOSITORY, 'examples/firmware');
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

for (const compiler of ['x86_64-linux-gnu-gcc', 'arm-linux-gnueabi-gcc', 'riscv64-linux-gnu-gcc']) {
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

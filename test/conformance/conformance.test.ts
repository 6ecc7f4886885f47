import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { makeProject, REPOSITORY } from '../support/project.js';
import { COMPILERS, lacks } from '../support/tools.js';
import { checkConformance, compare } from './conformance.js';

describe.skipIf(lacks(...Object.values(COMPILERS), 'g++', 'arm-linux-gnueabi-g++', 'riscv64-linux-gnu-g++'))(
  'the real compilers agree',
  () => {
    test('on the example', async () => {
      const report = await checkConformance({ cwd: join(REPOSITORY, 'examples/firmware') });
      expect(report.differences).toEqual([]);
      expect(report.tokens).toBeGreaterThan(1000);
    });

    test("on the system's C and C++ headers", async () => {
      const includes = (names) =>
        names
          .split(' ')
          .map((name) => `#include <${name}>\n`)
          .join('');
      const files = {
        'a.c': `#define _GNU_SOURCE\n#define IDLE 1\n${includes('assert.h limits.h math.h pthread.h signal.h stdio.h sys/socket.h')}assert(INT_MAX);`,
        'b.cpp': includes('algorithm chrono iostream map memory thread'),
        'c.S': '#include <asm/unistd.h>\n# a comment\nmov $__NR_write, %eax\n',
      };
      const cwd = makeProject(files, [
        '-O2 -D_FORTIFY_SOURCE=2 a.c',
        '-std=c89 a.c',
        '-std=c++20 -pthread b.cpp',
        'c.S',
      ]);
      expect(await checkConformance({ cwd })).toMatchObject({ units: 12, differences: [] });
    });
  },
);

describe('the comparison notices a difference in', () => {
  const same = { text: 'a + b', files: ['/a.c'], macros: ['#define A 1'], unused: ['A:1'], used: ['B'] };

  test.each([
    ['tokens', { text: 'a + + b' }, { text: 'a ++ b' }],
    ['included files', {}, { files: ['/a.c', '/b.h'] }],
    ['macros at the end', {}, { macros: [] }],
    ['unused macros', {}, { unused: [] }],
    ['macros that -dU shows', {}, { used: [] }],
    ['the compiler fails', { failed: true }, {}],
  ])('%s', (what, theirs, ours) => {
    expect(compare({ ...same, failed: false, ...theirs }, { ...same, complete: true, ...ours })).toEqual([
      expect.stringContaining(what),
    ]);
  });
});

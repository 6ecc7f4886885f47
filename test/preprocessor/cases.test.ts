// Small projects that other preprocessors are known to get wrong. `flags` holds a case's options.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { byCompiler, byCppgraph, differences } from '../conformance/judge.js';
import { REPOSITORY } from '../support/project.js';
import { COMPILERS, lacks } from '../support/tools.js';

const CASES = join(REPOSITORY, 'test/fixtures/cases');

describe.each(readdirSync(CASES))('%s', (name) => {
  const folder = join(CASES, name);
  const flags = existsSync(join(folder, 'flags')) ? readFileSync(join(folder, 'flags'), 'utf8') : '';
  const main = readdirSync(folder).find((file) => file.startsWith('main.'));
  const args = ['-P', ...flags.split(/\s+/).filter(Boolean), main];

  for (const [target, compiler] of Object.entries(COMPILERS)) {
    test.skipIf(lacks(compiler))(`agrees with GCC on ${target}, probed or built in`, async () => {
      const expected = await byCompiler(args, folder, compiler);
      for (const probe of [true, false]) {
        const actual = await byCppgraph([`--target=${target}`, ...args], folder, { probe });
        expect(differences(expected, actual), `probe: ${probe}`).toEqual([]);
      }
    });
  }
});

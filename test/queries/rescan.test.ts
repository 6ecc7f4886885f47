import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as api from '../../src/index.js';
import { scanFolder } from '../support/project.js';
import { writeTree } from '../support/tree.js';
import { ARM, scanFixture, X86 } from './support.js';

function everyAnswer(store) {
  return [
    api.defines(store, '[A-Z]*'),
    api.uses(store, '[A-Z]*'),
    api.macroNames(store),
    api.unused(store, { all: true }),
    api.unused(store, { gcc: true }),
    api.deps(store, 'main.c'),
    api.includers(store, 'config.h'),
    [3, 5, 7, 9].map((line) => api.why(store, 'config.h', line)),
    api.diff(store, X86, ARM),
    api.divergence(store, X86, ARM),
    api.impact(store, '[A-Z]*'),
    api.cost(store),
    api.edgeCost(store),
    api.check(store, { only: api.RULES.map(({ id }) => id) }),
    api.includeGraph(store).export(),
    api.macroGraph(store).export(),
  ];
}

test('rows that a rescan leaves behind reach no answer', async () => {
  const { root } = await scanFixture('ports');
  const config = readFileSync(join(root, 'include/config.h'), 'utf8');
  writeTree(root, {
    'include/config.h': `#include "gone.h"\n#define OLD 1\n#define OLD 2\n#if TYPO\nOLD\n#endif\n${config}`,
  });
  await scanFolder(root);
  writeTree(root, { 'include/config.h': config.replace('#include "arm.h"', '\n#define PAGE_SHIFT 9') });
  const rescanned = (await scanFolder(root)).store;
  const fresh = (await scanFolder(root, { db: 'fresh.db' })).store;
  expect(everyAnswer(rescanned)).toEqual(everyAnswer(fresh));
  expect(() => api.includers(rescanned, 'arm.h')).toThrow(api.NoMatchError);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cost, edgeCost } from '../../src/index.js';
import { brief, scanFiles } from './support.js';

const padded = (size: number, text = '') => text.padEnd(size, '\n');

test('a header is charged only for what nothing else brings in', async () => {
  const { store } = await scanFiles(
    {
      'one.c': '#include "a.h"\n#include "b.h"\n',
      'two.c': '#include "a.h"\n',
      'a.h': padded(100, '#include "shared.h"\n'),
      'b.h': padded(200, '#include "shared.h"\n'),
      'shared.h': padded(1000),
    },
    ['-ffreestanding one.c', '-ffreestanding two.c'],
  );
  expect(brief(cost(store), 'file', 'units', 'size', 'expandedSize', 'addedSize')).toEqual([
    'shared.h 2 1000 1000 2000',
    'a.h 2 100 1100 1200',
    'b.h 1 200 1200 200',
  ]);
  expect(brief(edgeCost(store), 'file', 'line', 'included', 'units', 'addedSize')).toEqual([
    'two.c 1 a.h 1 1100',
    'a.h 1 shared.h 2 1000',
    'one.c 2 b.h 1 200',
    'one.c 1 a.h 1 100',
    'b.h 1 shared.h 1 0',
  ]);
});

const HEADERS = 40;
const UNITS = 6;

/** Includes may form cycles and repeat, and some are made in one unit only. */
function randomProject(seed: number) {
  const edge = fc.record({
    to: fc.nat(HEADERS - 1),
    onlyIn: fc.oneof(fc.constant(-1), fc.constant(-1), fc.nat(UNITS - 1)),
  });
  const lists = fc.sample(fc.noBias(fc.array(edge, { maxLength: 2 + (seed % 4) })), {
    seed,
    numRuns: HEADERS + UNITS,
  });
  const nameOf = (node) => (node < HEADERS ? `h${node}.h` : `u${node - HEADERS}.c`);
  const texts = lists.map((list, node) => {
    const body = list.map(
      ({ to, onlyIn }) => `#if ${onlyIn < 0 ? 1 : `UNIT == ${onlyIn}`}\n#include "h${to}.h"\n#endif\n`,
    );
    return `#ifndef G${node}\n#define G${node}\n${body.join('')}#endif\n${'\n'.repeat(node * 7)}`;
  });
  const edges = lists.flatMap((list, from) =>
    list.map(({ to, onlyIn }, index) => ({
      from: nameOf(from),
      to: nameOf(to),
      line: 4 + 3 * index,
      onlyIn,
    })),
  );
  return { files: Object.fromEntries(texts.map((text, node) => [nameOf(node), text])), edges };
}

function reached(start: string, edges) {
  const seen = new Set([start]);
  for (const file of seen) for (const { from, to } of edges) if (from === file) seen.add(to);
  return seen;
}

test.each([1, 2, 3, 4, 5, 6, 7, 8])(
  'agrees with removing each file and each line in turn (graph %i)',
  async (seed) => {
    const { files, edges } = randomProject(seed);
    const units = Array.from({ length: UNITS }, (_, unit) => {
      const own = edges.filter(({ onlyIn }) => onlyIn < 0 || onlyIn === unit);
      return { main: `u${unit}.c`, own, all: reached(`u${unit}.c`, own) };
    });
    const { store } = await scanFiles(
      files,
      units.map(({ main }, unit) => `-ffreestanding -DUNIT=${unit} ${main}`),
    );
    const bytes = (names) => [...names].reduce((sum, name) => sum + files[name].length, 0);
    const lost = (isRemoved) =>
      units.reduce(
        (sum, { main, own, all }) =>
          sum +
          bytes(all) -
          bytes(
            reached(
              main,
              own.filter((edge) => !isRemoved(edge)),
            ),
          ),
        0,
      );

    const headers = Object.keys(files).flatMap((file) => {
      const having = units.filter(({ main, all }) => main !== file && all.has(file));
      const expanded = new Set(having.flatMap(({ own }) => [...reached(file, own)]));
      return having.length === 0
        ? []
        : `${file} ${having.length} ${bytes(expanded)} ${lost(({ to }) => to === file)}`;
    });
    expect(headers.length).toBeGreaterThan(3);
    expect(brief(cost(store), 'file', 'units', 'expandedSize', 'addedSize').sort()).toEqual(headers.sort());

    const lines = edges
      .filter((edge) => units.some(({ own, all }) => own.includes(edge) && all.has(edge.from)))
      .map((edge) => `${edge.from} ${edge.line} ${lost((other) => other === edge)}`);
    expect(brief(edgeCost(store), 'file', 'line', 'addedSize').sort()).toEqual(lines.sort());
  },
);

// A rescan keeps the stored facts of a unit's headers only where that gives the rows of a fresh scan.

import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scan } from '../../src/index.js';
import { makeProject } from '../support/project.js';
import { applyEdit, HEADERS, randomLineEdit, randomProject } from '../support/random-project.js';
import { makeTree, writeTree } from '../support/tree.js';
import { dumpDatabase } from '../support/views.js';

async function rescanned(root, targets = ['x86_64']) {
  const options = { cwd: root, root, probe: false, jobs: 1, targets };
  const result = await scan(options);
  const fresh = await scan({ ...options, db: join(makeTree(), 'fresh.db'), replay: false });
  const rows = dumpDatabase(result.db, { byUnit: true });
  expect(rows).toEqual(dumpDatabase(fresh.db, { byUnit: true }));
  const { resumed, headersKept } = result.statistics;
  return { resumed, headersKept, rows };
}

/** Scans `head`, and again with `tail` after it. Returns the macros that the tail expands, each with its line. */
async function edited({ head, tail, newHead = head, flags = '', files = {}, newFiles = {} }) {
  const root = makeProject({ 'a.c': head, 'b.c': '', ...files }, [`${flags} a.c`, 'b.c']);
  await scan({ cwd: root, root, probe: false, jobs: 1, targets: ['x86_64'] });
  writeTree(root, { 'a.c': newHead + tail, ...newFiles });
  const { resumed, rows } = await rescanned(root);
  const expanded = rows.uses
    .map((row) => JSON.parse(row))
    .filter(
      ([, , kind, file, line]) =>
        /expand|nested/.test(kind) && file === 'a.c' && line >= newHead.split('\n').length,
    )
    .map(([, name, , , , , , file, line]) => `${name} ${file}${line ? `:${line}` : ''}`);
  return { resumed, expanded: [...new Set(expanded)].sort() };
}

const head = '#include "h.h"\n';
const PASTE = '#define CAT(a, b) CAT_(a, b)\n#define CAT_(a, b) a##b\n';
const CATS = ['CAT h.h:1', 'CAT_ h.h:2'];

describe.concurrent('after an edit below the includes, the file alone is read, and sees', () => {
  test.each([
    [
      'the last of the definitions and undefs in one header',
      { head, tail: 'A B\n', files: { 'h.h': '#define A\n#undef A\n#define A 2\n#define B\n#undef B\n' } },
      ['A h.h:3'],
    ],
    [
      'the last of them in several, one of which is read twice',
      {
        head: `${head}#include "u.h"\n${head}#include "v.h"\n#include "u.h"\n${head}#include "v.h"\n`,
        tail: 'A B\n',
        files: { 'h.h': '#define A\n#define B\n', 'u.h': '\n\n\n#undef A\n#undef B\n', 'v.h': '#undef B\n' },
      },
      ['A h.h:1'],
    ],
    [
      'nothing of a group that its unit skipped',
      {
        head,
        tail: 'A B\n',
        files: { 'h.h': '#ifdef X\n#define A\n#endif\n#define B\n', 'b.c': `#define X\n${head}#undef B\n` },
      },
      ['B h.h:4'],
    ],
    [
      'the command line, and what a header has made of it',
      {
        head,
        tail: 'A B C __linux__\n',
        flags: '-DA -DB -DC -UC -U__linux__',
        files: { 'h.h': '#undef B\n' },
      },
      ['A <command-line>'],
    ],
    [
      'forced headers, in a file with no include',
      {
        head: '',
        tail: 'A B\n',
        flags: '-include h.h -imacros m.h',
        files: { 'h.h': '#define A\n', 'm.h': '#define B\n' },
      },
      ['A h.h:1', 'B m.h:1'],
    ],
    [
      'macros that only pastes name, one after another',
      {
        head,
        tail: 'CAT(A, 1)\n',
        files: { 'h.h': `${PASTE}#define A1 CAT(A, 2) B##1\n#define B1 B##2\n#define B2\n` },
      },
      ['A1 h.h:3', 'B1 h.h:4', 'B2 h.h:5', ...CATS],
    ],
    [
      'the counter as the headers left it',
      {
        head,
        tail: 'CAT(N, __COUNTER__)\n',
        files: { 'h.h': `${PASTE}#define N0\n#define N2\n__COUNTER__ __COUNTER__\n` },
      },
      [...CATS, 'N2 h.h:4', '__COUNTER__ <built-in>'],
    ],
    [
      'its own macros, of which a header has used one',
      {
        head: `#define USED\n#define IDLE\n#define LATE\n${head}`,
        tail: 'LATE\n',
        files: { 'h.h': 'USED\n' },
      },
      ['LATE a.c:3'],
    ],
    [
      'the end of the conditional round the last include, and keeps the names that were skipped',
      {
        head: `#if 0\nbefore\n#endif\n#if 1\n${head}#else\nafter\n#endif\n`,
        tail: 'A\n',
        files: { 'h.h': '#define A\n' },
      },
      ['A h.h:1'],
    ],
    [
      'a definition that is spliced over lines',
      { head, tail: 'A\n', files: { 'h.h': '#define B\n#\\\ndefine \\\nA \\\nB\n' } },
      ['A h.h:4', 'B h.h:1'],
    ],
    [
      "a system header's macro in that header's dialect",
      {
        head: '#include <h.h>\n',
        tail: 'A\n',
        flags: '-std=c89 -isystem sys',
        files: { 'sys/h.h': '#define B\n#define A // B\n' },
      },
      ['A sys/h.h:2'],
    ],
  ])('%s', async (_, edit, expanded) => {
    expect(await edited(edit)).toEqual({ resumed: 1, expanded });
  });
});

describe.concurrent('after an edit among the includes, so many of their headers are kept', () => {
  const [g, h] = ['#include "g.h"\n', head];
  const files = {
    'g.h': '#ifndef G_H\n#define G_H\n#define G 1\n#endif\n',
    'h.h': '#ifdef OPTION\nOPTION\n#endif\n#define H G\n',
    'new.h': `${g}#if H\n#define NEW H\n#endif\n`,
  };
  test.each([
    ['all, if lines have only moved', 2, g + h, `/* a\n b */\n${g}\n${h}H\n`],
    ['all, if no header looks up a new macro', 2, g + h, `#define MORE 1\n${g}${h}MORE H\n`],
    ['all, if none looks up a changed one', 2, `#define MORE 1\n${g}${h}`, `\n#define MORE 2\n${g}${h}`],
    [
      'all, if the macro that one uses has not moved',
      2,
      `#define OPTION\n${g}${h}`,
      `#define OPTION\n#define MORE\n${g}${h}`,
    ],
    ['all, in a file with a guard', 2, g + h, `#ifndef A_C\n#define A_C\n${g}${h}#endif\n`],
    ['all that are left', 1, g + h, `${g}H\n`],
    ['those before a new include', 2, g + h, `${g}${h}#include "new.h"\nNEW\n`],
    ['those before one in the middle', 1, g + h, `${g}#include "new.h"\n${h}NEW\n`],
    ['those before one that is written otherwise', 1, g + h, `${g}#include <h.h>\n`, { flags: '-I.' }],
    ['those before a new macro that a header tests', 1, g + h, `${g}#define OPTION\n${h}`],
    ['those before one that has gone', 1, `${g}#define OPTION\n${h}`, g + h],
    ['those before one that has another line', 1, `${g}#define OPTION\n${h}`, `${g}\n#define OPTION\n${h}`],
    ['those before one that has another column', 1, `${g}#define OPTION\n${h}`, `${g} #define OPTION\n${h}`],
    ['those before one that has another body', 1, `${g}#define OPTION 1\n${h}`, `${g}#define OPTION G\n${h}`],
    [
      'none, if that macro has become a guard',
      0,
      `x\n#define OPTION\n${h}`,
      `#ifndef OPTION\n#define OPTION\n${h}#endif\n`,
    ],
    ["those before an #undef of a header's macro", 1, g + g, `${g}#undef G_H\n${g}`],
    [
      'none, if a plain word of a header has become a macro',
      0,
      h,
      `#define word\n${h}`,
      { files: { 'h.h': 'word\n' } },
    ],
    [
      'none, if a word in a skipped group has',
      0,
      h,
      `#define word\n${h}`,
      { files: { 'h.h': '#if 0\nword\n#endif\n' } },
    ],
    ['none, if a pasted name has', 0, h, `#define ab\n${h}`, { files: { 'h.h': `${PASTE}CAT(a, b)\n` } }],
    [
      'none, if a name has that only this unit pastes from the counter',
      0,
      `__COUNTER__\n${h}`,
      `__COUNTER__\n#define id_1\n${h}`,
      { files: { 'h.h': `${PASTE}CAT(id_, __COUNTER__)\n`, '0.c': h }, others: ['0.c'] },
    ],
    [
      'none, if the counter differs',
      0,
      h,
      `__COUNTER__\n${h}`,
      { files: { 'h.h': '#if __COUNTER__\n#endif\n' } },
    ],
    [
      'none, if a header undefines a macro that is now used',
      0,
      `#define A\n${h}`,
      `#define A\nA\n${h}`,
      { files: { 'h.h': '#undef A\n' } },
    ],
    [
      'all, if it is unused as before',
      1,
      `#define A\n${h}`,
      `#define A\n\n${h}A\n`,
      { files: { 'h.h': '#undef A\n' } },
    ],
    [
      'all, while each condition between them sees the macros of its place',
      2,
      g + h,
      `#ifdef G\n#endif\n${g}#if G && !defined H\n#endif\n${h}#undef G\n#if H\n#endif\n`,
    ],
    [
      'all, and a macro that the file has undefined stays so',
      2,
      `${g}#undef G\n${h}`,
      `\n${g}#undef G\n${h}H\n`,
    ],
    [
      'those before a header that pops a macro',
      1,
      g + h,
      `${g}${h}A\n`,
      { files: { 'h.h': '#define A\n#pragma push_macro("A")\n#undef A\n#pragma pop_macro("A")\n' } },
    ],
  ])('%s', async (_, kept, before, after, more = {}) => {
    const { flags = '', others = [] } = more;
    const sources = { ...files, 'a.c': before, 'b.c': '', ...more.files };
    const root = makeProject(sources, [...others, `${flags} a.c`, 'b.c']);
    await scan({ cwd: root, root, probe: false, jobs: 1, targets: ['x86_64'] });
    writeTree(root, { 'a.c': after });
    expect(await rescanned(root)).toMatchObject({ resumed: 1, headersKept: kept });
    // The new checkpoint serves as well as the first.
    writeTree(root, { 'a.c': before });
    await rescanned(root);
  });

  test('none, if a header that an earlier rescan read looks the name up', async () => {
    const root = makeProject({ 'a.c': '', 'b.c': '', 'h.h': 'word\n' }, ['a.c', 'b.c']);
    await rescanned(root);
    writeTree(root, { 'a.c': h });
    await rescanned(root);
    writeTree(root, { 'a.c': `#define word\n${h}` });
    expect(await rescanned(root)).toMatchObject({ resumed: 1, headersKept: 0 });
  });

  test('none after a scan without replay, which does not note the names that headers look up', async () => {
    const root = makeProject({ 'a.c': h, 'b.c': '', 'h.h': 'word\n', 'g.h': 'other\n' }, ['a.c', 'b.c']);
    await scan({ cwd: root, root, probe: false, jobs: 1, targets: ['x86_64'], replay: false });
    writeTree(root, { 'b.c': g });
    await rescanned(root);
    writeTree(root, { 'a.c': `#define word\n${h}` });
    expect(await rescanned(root)).toMatchObject({ resumed: 1, headersKept: 0 });
  });

  test("none, if a system header that came from the user's cache looks the name up", async () => {
    const system = makeTree({ 's.h': 'word\n' });
    const commands = [`-isystem ${system} a.c`, 'b.c'];
    const options = { probe: false, jobs: 1, targets: ['x86_64'] };
    const [first, root] = [0, 1].map(() => makeProject({ 'a.c': '#include <s.h>\n', 'b.c': '' }, commands));
    await scan({ ...options, cwd: first, root: first });
    expect((await scan({ ...options, cwd: root, root })).statistics.fromCache).toBeGreaterThan(0);
    writeTree(root, { 'a.c': '#define word\n#include <s.h>\n' });
    expect(await rescanned(root)).toMatchObject({ resumed: 1, headersKept: 0 });
  });
});

describe.concurrent('the whole unit is read again', () => {
  const plain = { 'h.h': '#define A\n' };
  test.each([
    ['if a conditional never ends', { head: `#if 1\n${head}`, tail: '\n', files: plain }],
    [
      'if a header must be read after one with #pragma once',
      { head, tail: head, files: { 'h.h': '#pragma once\nx\n' } },
    ],
    ['if one is imported', { head, tail: '#import "h.h"\n', flags: '-w', files: plain }],
    [
      'if many must be read',
      {
        head,
        newHead: `#define A\n${head}`,
        tail: '',
        files: { 'h.h': '#include "g.h"\n'.repeat(2000), 'g.h': '#undef A\n' },
      },
    ],
    [
      "if the file defines a header's guard",
      { head, tail: `#undef G\n#define G\n${head}`, files: { 'h.h': '#ifndef G\n#define G\n#endif\n' } },
    ],
    [
      'if a header has changed too',
      { head, tail: 'A B\n', files: plain, newFiles: { 'h.h': '#define B\n' } },
    ],
    [
      'if the file includes itself',
      { head: '#ifndef AGAIN\n#define AGAIN\n#include "a.c"\n#endif\nx\n', tail: '#define A\n' },
    ],
    ['if a header had an error', { head, tail: 'x\n', files: { 'h.h': '#error no\n' } }],
    ['if a header poisoned a name', { head, tail: 'A\n', files: { 'h.h': '#pragma GCC poison A\n' } }],
    [
      'if the lines were renumbered',
      { head: `#line 7\n${head}`, tail: '#if __LINE__ == 8\n#endif\n', files: plain },
    ],
    [
      'if a call was open',
      { head: `${head}#define F(x)\nF(\n${head})\n`, tail: 'x\n', files: { 'h.h': '#pragma once\n' } },
    ],
    [
      'if the file had closed a header with the same bytes',
      { head: `#pragma once\n${head}`, tail: 'x\n', files: { 'h.h': `#pragma once\n${head}`, 'b.c': head } },
    ],
    [
      'if the rest gives a diagnostic, which a system header may silence',
      {
        head: '#include <h.h>\n',
        tail: '#if A\n#endif\n',
        flags: '-Wundef -isystem sys',
        files: { 'sys/h.h': '#define A B\n' },
      },
    ],
    [
      'if a header was read in two dialects',
      {
        head: '#include "h.h"\n#undef A\n#include <s.h>\n',
        tail: 'A\n',
        flags: '-std=c89 -isystem sys',
        files: { 'h.h': '#define B\n#define A // B\n', 'sys/s.h': '#include "../h.h"\n' },
      },
    ],
  ])('%s', async (_, edit) => {
    expect((await edited(edit)).resumed).toBe(0);
  });
});

test('the only unit of a project is read whole, since its database is written anew', async () => {
  const root = makeProject({ 'a.c': head, 'h.h': '#define A\n' });
  await rescanned(root);
  writeTree(root, { 'a.c': `${head}A\n` });
  expect((await rescanned(root)).resumed).toBe(0);
});

const numRuns = Number(process.env.CPPGRAPH_TEST_RUNS ?? 6);

test(
  'after each random edit to a source, a rescan equals a fresh scan',
  async () => {
    let [resumed, headersKept] = [0, 0];
    const edits = fc.array(randomLineEdit, { minLength: 4, maxLength: 4 });
    const property = fc.asyncProperty(randomProject, edits, async (project, lineEdits) => {
      const root = makeTree();
      const targets = ['x86_64', 'arm-linux-gnueabi'];
      // Errors, warnings and hidden changes would keep most units from being resumed.
      const quiet = (text) =>
        text
          .replace(/^#(error|pragma p).*/gm, '')
          .replaceAll('-fmax-include', '-w -idirafter z -fmax-include');
      const fallbacks = HEADERS.map((name) => ({ path: `z/${name}`, content: '' }));
      const files = new Map([...fallbacks, ...project].map(({ path, content }) => [path, quiet(content)]));
      for (const [path, content] of files) applyEdit(root, { path, content });
      await scan({ cwd: root, root, probe: false, jobs: 1, targets });
      for (const { path, apply } of lineEdits) {
        files.set(path, quiet(apply(files.get(path))));
        applyEdit(root, { path, content: files.get(path) });
        const result = await rescanned(root, targets);
        resumed += result.resumed;
        headersKept += result.headersKept;
      }
    });
    await fc.assert(property, { seed: 3, numRuns, endOnFailure: true });
    expect(Math.min(resumed, headersKept)).toBeGreaterThan(numRuns);
  },
  numRuns * 20_000,
);

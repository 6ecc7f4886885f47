// What a scan records of the features of newer compilers and of Clang. The fixtures judge their tokens.
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, linkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cpp, defines, deps, impact, scan, sql, targets, unused, writeReport } from '../../src/index.js';
import { brief } from '../queries/support.js';
import { chunksOf } from '../report/support.js';
import { scanFolder } from '../support/project.js';
import { lacks } from '../support/tools.js';
import { makeTree, writeTree } from '../support/tree.js';
import { dumpDatabase } from '../support/views.js';

const mark = (condition, name) =>
  `#if ${condition}\n#define IS_${name}\n#else\n#define IS_NOT_${name}\n#endif\n`;

/** Each command ends in its source. */
function project(files, ...commands: string[]) {
  const entries = commands.map((command) => ({ directory: '.', file: command.split(' ').at(-1), command }));
  return makeTree({ ...files, 'compile_commands.json': JSON.stringify(entries) });
}

const AS_BUILT = { targets: ['native'], probe: true };
const scanAsBuilt = (root, options = {}) => scanFolder(root, { ...AS_BUILT, ...options });
const marks = (store) => [...new Set(brief(defines(store, 'IS_*'), 'name'))];
const errors = (store) => brief(sql(store, "SELECT code FROM diagnostics WHERE severity = 'error'"), 'code');
const own = (rows) => rows.filter(({ system }) => !system);

async function expectSameAsFresh(root, db, options = {}) {
  const fresh = await scan({
    ...AS_BUILT,
    cwd: root,
    root,
    jobs: 1,
    db: join(makeTree(), 'fresh.db'),
    ...options,
  });
  expect(dumpDatabase(db)).toEqual(dumpDatabase(fresh.db));
}

describe.skipIf(lacks('gcc-15'))('#embed', () => {
  const FILES = {
    'logo.bin': '\0\x01\x02',
    'logo.h': '#define BYTES 2\n#define LAST 0\n#embed <logo.bin> limit(BYTES) suffix(, LAST)\n',
    'a.c': '#include "logo.h"\n',
    'b.c': `#include "logo.h"\n${mark('__has_embed("extra.bin") == __STDC_EMBED_FOUND__', 'FULL')}`,
    'extra.bin': '',
  };
  const COMMANDS = ['gcc-15 --embed-dir=. -c a.c', 'gcc-15 --embed-dir=. -c b.c'];

  test('is an edge, and uses the macros of its parameters', async () => {
    const { root, store, result } = await scanAsBuilt(project(FILES, ...COMMANDS));
    expect(brief(own(deps(store, 'a.c')), 'file', 'via', 'line')).toEqual([
      'logo.bin logo.h 3',
      'logo.h a.c 1',
    ]);
    expect(brief(impact(store, 'logo.bin'), 'unit')).toEqual(['a.c', 'b.c']);
    expect(brief(unused(store), 'name')).toEqual(['IS_NOT_FULL']);
    await expectSameAsFresh(root, result.db, { replay: false });
    const { files } = chunksOf((await writeReport(store, { cwd: makeTree() })).path);
    expect(files.find(({ path }) => path === 'logo.bin').source).toBe('resource');
  });

  test('makes a rescan follow the resource, also for __has_embed', async () => {
    const root = project(FILES, ...COMMANDS);
    await scanAsBuilt(root);
    expect((await scanAsBuilt(root)).result.scanned).toBe(0);
    appendFileSync(join(root, 'extra.bin'), 'x');
    const { store, result } = await scanAsBuilt(root);
    expect([result.scanned, marks(store)]).toEqual([1, ['IS_FULL']]);
    await expectSameAsFresh(root, result.db);
  });

  test('leaves a file its lines where another unit includes it', async () => {
    const root = project(
      { 'x.h': 'int x;\n', 'a.c': '#include "x.h"\n', 'b.c': '#embed "x.h"\n' },
      'gcc-15 -c a.c',
      'gcc-15 -c b.c',
    );
    await scanAsBuilt(root);
    appendFileSync(join(root, 'b.c'), '\n');
    const { rows } = await scanAsBuilt(root);
    expect(rows("SELECT code_lines NOT NULL AS has FROM file WHERE path = 'x.h'")).toEqual([{ has: 1 }]);
  });

  test('of a gigabyte is not read by a scan, and cpp stops at its limit or takes the part that is asked for', async () => {
    const files = {
      big: '',
      'a.c': '#define F(...)\nF(\n#embed "big"\n)\n#embed "big"\n',
      'b.c': '#embed "big" limit(2)\n',
    };
    const root = project(files, 'gcc-15 -c a.c');
    truncateSync(join(root, 'big'), 2 ** 30);
    const before = process.resourceUsage().maxRSS;
    const { store } = await scanAsBuilt(root);
    expect([errors(store), brief(own(deps(store, 'a.c')), 'file')]).toEqual([[], ['big']]);
    const run = (file) => cpp(['--compiler=gcc-15', '-P', file], { cwd: root });
    expect(brief((await run('a.c')).diagnostics, 'code')).toEqual(['limit']);
    expect((await run('b.c')).output.toString().trim()).toBe('0,0');
    expect(process.resourceUsage().maxRSS - before).toBeLessThan(2 ** 19);
  });

  test.each(['/dev/zero', 'pipe'])('of %s is an error, and no wait', async (path) => {
    const root = project({ 'a.c': `#embed "${path}" limit(4)\n` }, 'gcc-15 -c a.c');
    execFileSync('mkfifo', [join(root, 'pipe')]);
    expect(errors((await scanAsBuilt(root)).store)).toEqual(['unreadable-file']);
  });

  test('with a parameter that we lack puts the unit in doubt', async () => {
    const { store } = await scanAsBuilt(
      project({ 'a.c': '#embed "." gnu::base64("YQ==")\n' }, 'gcc-15 -c a.c'),
    );
    expect([errors(store), targets(store)[0].certain]).toEqual([['unsupported'], false]);
  });
});

test.skipIf(lacks('g++'))(
  'a header unit gives its macros, and does not see those of its importer',
  async () => {
    const checks =
      '#if !defined IS_NOT_SEEN || !defined IS_FLAGGED || PAGE != 4096 || !defined MINE || defined AGAIN\n#error\n#endif\n';
    const files = {
      'sizes.h': `#include "page.h"\n${mark('defined MINE', 'SEEN')}${mark('defined FLAG', 'FLAGGED')}#define AGAIN\n`,
      'page.h': '#pragma once\n#define PAGE 4096\n',
      'a.cc': `#define MINE\nimport "sizes.h";\n#undef AGAIN\nimport <sizes.h>;\n${checks}`,
    };
    const flags = '-std=c++20 -fmodules-ts -DFLAG -I.';
    const root = project(files, `g++ ${flags} -c a.cc`);
    for (const rest of ['-x c++-user-header -c sizes.h', '-fsyntax-only a.cc'])
      execFileSync('g++', `${flags} ${rest}`.split(' '), { cwd: root });
    const { store, result } = await scanAsBuilt(root);
    expect([errors(store), marks(store)]).toEqual([[], ['IS_FLAGGED', 'IS_NOT_SEEN']]);
    expect(brief(own(deps(store, 'a.cc')), 'file', 'line')).toEqual(['page.h 1', 'sizes.h 2']);
    await expectSameAsFresh(root, result.db, { replay: false });
    const theirs = execFileSync('g++', `${flags} -E -P a.cc`.split(' '), { cwd: root, encoding: 'utf8' });
    const { output } = await cpp(`${flags} -P a.cc`.split(' '), { cwd: root });
    expect(output.toString().replace(/\s/g, '')).toBe(theirs.replace(/\s/g, ''));
  },
);

describe.skipIf(lacks('gcc', 'gcc-14', 'gcc-16'))('#pragma GCC target and optimize', () => {
  const SOURCE = `#pragma GCC push_options\n#pragma GCC target("avx2")\n#pragma GCC optimize("O2")\n#include "inside.h"\n#pragma GCC pop_options\n${mark('defined __AVX2__ || defined __OPTIMIZE__', 'AFTER')}`;
  const INSIDE = mark('defined __AVX2__', 'AVX2') + mark('defined __OPTIMIZE__', 'OPTIMIZED');

  test.each(['gcc -xc', 'gcc -xc++', 'gcc-14 -xc++', 'gcc-16 -xc++'])(
    'do what they do when %s compiles',
    async (command) => {
      const root = project({ 'a.c': SOURCE, 'inside.h': INSIDE }, `${command} -c a.c`);
      const found = marks((await scanAsBuilt(root)).store);
      expect(found).toHaveLength(3);
      writeTree(root, {
        'judge.c': `#include "a.c"\n#if ${found.map((name) => `!defined ${name}`).join(' || ')}\n#error\n#endif\n`,
      });
      const [compiler, language] = command.split(' ');
      expect(spawnSync(compiler, [language, '-fsyntax-only', 'judge.c'], { cwd: root }).status).toBe(0);
    },
  );

  test('a pop takes away a macro of the command line, in a rescan as in GCC', async () => {
    const header = '#pragma GCC push_options\n#pragma GCC target("avx2")\n#pragma GCC pop_options\n';
    const files = { 'wide.h': header, 'a.c': '#include "wide.h"\n', 'b.c': '' };
    const root = project(files, 'gcc -D__AVX2__ -c a.c', 'gcc -c b.c');
    await scanAsBuilt(root);
    appendFileSync(join(root, 'a.c'), mark('defined __AVX2__', 'KEPT'));
    writeTree(root, { 'judge.c': '#include "a.c"\n#ifndef IS_NOT_KEPT\n#error\n#endif\n' });
    expect(spawnSync('gcc', ['-D__AVX2__', '-fsyntax-only', 'judge.c'], { cwd: root }).status).toBe(0);
    const { result, store } = await scanAsBuilt(root);
    expect(result.reused).toBe(1);
    expect(marks(store)).toEqual(['IS_NOT_KEPT']);
  });

  test('hold across replay and rescans, and the intrinsics define nothing for the target', async () => {
    const files = {
      'wide.h': '#pragma GCC target("avx2")\n',
      'inside.h': INSIDE,
      'a.c': '#include <immintrin.h>\n#include "inside.h"\n',
      'b.c': '#include <immintrin.h>\n#include "wide.h"\n#include "inside.h"\n',
      'c.c': '#include "wide.h"\n',
    };
    const root = project(files, 'gcc -c a.c', 'gcc -c b.c', 'gcc -c c.c');
    const first = await scanAsBuilt(root);
    await expectSameAsFresh(root, first.result.db, { replay: false });
    expect(defines(first.store, '__AVX512F__')).toEqual([]);
    appendFileSync(join(root, 'c.c'), mark('defined __AVX2__', 'LATE'));
    const { store, result } = await scanAsBuilt(root);
    expect(marks(store)).toEqual(['IS_AVX2', 'IS_LATE', 'IS_NOT_AVX2', 'IS_NOT_OPTIMIZED']);
    await expectSameAsFresh(root, result.db);
  });

  test('without the compiler, a level is known and a processor is a doubt', async () => {
    const files = {
      'a.c': `#pragma GCC optimize("Os,unroll-loops")\n${mark('__OPTIMIZE_SIZE__', 'SMALL')}`,
      'b.c': '#pragma GCC target("avx2")\n',
    };
    const { store } = await scanAsBuilt(project(files, 'gcc -c a.c', 'gcc -c b.c'), { probe: false });
    expect(marks(store)).toEqual(['IS_SMALL']);
    expect(brief(sql(store, 'SELECT file, code FROM diagnostics'), 'file', 'code')).toEqual([
      'b.c unknown-options',
    ]);
  });
});

describe.skipIf(lacks('clang-19', 'gcc'))('under Clang', () => {
  test.each([
    ['clang-19', 'a copy', ['IS_TWICE']],
    ['clang-19', 'a hard link', ['IS_ONCE']],
    ['gcc', 'a copy', ['IS_ONCE']],
  ])('#pragma once: for %s, %s gives %s', async (compiler, kind, expected) => {
    const files = {
      'one/part.h': '#pragma once\n#ifdef SEEN\n#define IS_TWICE\n#endif\n#define SEEN\n',
      'two/.keep': '',
      'a.c': '#include "one/part.h"\n#include "two/part.h"\n#ifndef IS_TWICE\n#define IS_ONCE\n#endif\n',
    };
    const root = project(files, `${compiler} -c a.c`);
    const [from, to] = ['one', 'two'].map((folder) => join(root, folder, 'part.h'));
    if (kind === 'a copy') cpSync(from, to, { preserveTimestamps: true });
    else linkSync(from, to);
    expect(
      execFileSync(compiler, ['-E', '-dM', 'a.c'], { cwd: root, encoding: 'utf8' }).match(/\bIS_\w+/g),
    ).toEqual(expected);
    expect(marks((await scanAsBuilt(root)).store)).toEqual(expected);
  });

  test.each(['', '-fms-extensions'])(
    'the operands of pragmas are used as its compiler uses them, with "%s"',
    async (flag) => {
      const pragmas = [
        'pack(N)',
        'weak N',
        'redefine_extname N x',
        'options align=N',
        'ms_struct N',
        'float_control(N)',
        'clang section text=N',
        'clang optimize N',
        'clang fp N',
        'clang attribute N',
        'clang max_tokens_total N',
        'comment(N)',
        'warning(disable: N)',
        'intrinsic(N)',
        'data_seg(N)',
        'unknown N',
        'GCC visibility push(N)',
        'STDC FP_CONTRACT N',
        'omp parallel N',
        'GCC diagnostic N',
      ];
      const inFunction = ['unroll N', 'GCC unroll N', 'clang loop unroll_count(N)', 'unused(N)'];
      const lines = (list, first) =>
        list
          .map(
            (text, index) =>
              `#define N${first + index} 2\n#pragma ${text.replace(/\bN\b/, `N${first + index}`)}\n${first ? 'for (;;) {}' : ''}\n`,
          )
          .join('');
      const root = project(
        { 'a.c': `${lines(pragmas, 0)}void f(void) {\n${lines(inFunction, 100)}}\n` },
        `clang-19 ${flag} -c a.c`,
      );
      const args = [flag, '-fsyntax-only', '-Wunused-macros', '-ferror-limit=0', 'a.c'].filter(Boolean);
      const { stderr } = spawnSync('clang-19', args, { cwd: root, encoding: 'utf8' });
      const theirs = [...stderr.matchAll(/a\.c:(\d+):\d+: warning: macro is not used/g)].map(([, line]) =>
        Number(line),
      );
      expect(theirs.length).toBeGreaterThan(3);
      const ours = unused((await scanAsBuilt(root)).store, { gcc: true }).map(({ line }) => line);
      expect(ours).toEqual(theirs.sort((a, b) => a - b));
    },
  );

  test("a mark on a macro, and Microsoft's search, hold across replay", async () => {
    const files = {
      'old.h': '#define OLD 1\n',
      'use.h': 'int u = OLD;\n#include "near.h"\n',
      'one/near.h': '#define IS_ONE\n',
      'two/near.h': '#define IS_TWO\n',
      'one/a.c': '#include "../old.h"\n#include "../use.h"\n',
      'two/b.c': '#include "../old.h"\n#pragma clang deprecated(OLD)\n#include "../use.h"\n',
    };
    const root = project(
      files,
      'clang-19 -fms-compatibility -c one/a.c',
      'clang-19 -fms-compatibility -c two/b.c',
    );
    const { store, result } = await scanAsBuilt(root);
    expect(brief(sql(store, 'SELECT file, code FROM diagnostics'), 'file', 'code')).toEqual([
      'use.h macro-deprecated',
    ]);
    expect(marks(store)).toEqual(['IS_ONE', 'IS_TWO']);
    await expectSameAsFresh(root, result.db, { replay: false });
  });
});

describe("a saved dump's version decides", () => {
  const BUILTINS = [
    '__has_include',
    '__has_attribute',
    '__has_builtin',
    '__FILE_NAME__',
    '__has_feature',
    '__has_embed',
  ];

  async function scanDump(major, minor) {
    const root = project(
      { 'a.c': BUILTINS.map((name) => `#ifdef ${name}\n#define IS_${name}\n#endif\n`).join('') },
      'gcc -c a.c',
    );
    writeFileSync(join(root, 'macros.txt'), `#define __GNUC__ ${major}\n#define __GNUC_MINOR__ ${minor}\n`);
    writeFileSync(
      join(root, 'cppgraph.config.json'),
      '{ "targets": { "sdk": { "dump": "macros.txt", "base": "x86_64" } } }',
    );
    return (await scanFolder(root)).store;
  }

  // By GCC's release notes, the first 0, 3, 4, 5 and 6 of the list.
  test.each([
    [4, 8, 0],
    [10, 3, 3],
    [12, 2, 4],
    [14, 1, 5],
    [15, 1, 6],
  ])('what GCC %i.%i has', async (major, minor, count) => {
    const store = await scanDump(major, minor);
    expect(
      brief(sql(store, "SELECT name FROM definitions WHERE name GLOB 'IS_*' ORDER BY line"), 'name'),
    ).toEqual(BUILTINS.slice(0, count).map((name) => `IS_${name}`));
    expect(targets(store)[0].notes.join()).not.toContain('newer');
  });

  test('that a newer one than any we know gets the newest rules, and one note', async () => {
    const store = await scanDump(31, 1);
    expect(marks(store)).toHaveLength(BUILTINS.length);
    expect(targets(store)[0].notes.filter((note) => note.includes('GCC 31 is newer'))).toHaveLength(1);
  });
});

test.each([
  [['--compiler=no-such-gcc'], 'the compiler no-such-gcc is not installed'],
  [['--compiler', 'gcc', '--no-probe'], 'leave out --no-probe'],
])('cpp refuses %j', async (args, message) => {
  await expect(cpp(args, { input: Buffer.alloc(0) })).rejects.toThrow(message);
});

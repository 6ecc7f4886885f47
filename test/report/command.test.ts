import { chmodSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { cppgraph, makeProject, scanFolder } from '../support/project.js';
import { makeTree, writeTree } from '../support/tree.js';
import { chunksOf } from './support.js';

async function project(more = {}) {
  const { root } = await scanFolder(
    makeProject({
      'main.c': '#include "api.h"\n#include "vendor/blob.h"\nint main_text = API + BORROWED;\n',
      'api.h': '#define API __SIZEOF_POINTER__\n#define API_IDLE 2\n',
      'vendor/blob.h': '#define BORROWED 3\n#define VENDOR_IDLE 4\nint vendor_text;\n',
      ...more,
    }),
  );
  const path = join(root, 'cppgraph-report.html');
  return {
    root,
    path,
    report: (...args: string[]) => cppgraph(root, ['report', ...args]),
    data: () => JSON.stringify(chunksOf(path)),
    ownFiles: () => chunksOf(path).files.flatMap((file) => (file.place === 'project' ? file.path : [])),
  };
}

test('it says when it embeds sources, and --no-source leaves them out', async () => {
  const { report, data } = await project();
  expect(report()).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(
      /^Wrote cppgraph-report.html \(\d+ kB\)\nIt embeds the text of 3 source files/,
    ),
  });
  expect(data()).toContain('main_text');
  expect(report('--no-source').stdout).toContain('embeds no source file');
  expect(data()).not.toContain('main_text');
});

test('it overwrites a file that is no report only with --force', async () => {
  const { root, report } = await project({ 'index.html': '<!doctype html>\nmine' });
  const refused = report('-o', 'index.html');
  expect(refused.status).toBe(2);
  expect(refused.stderr).toMatch(/^cppgraph: .*index.html exists and is not a cppgraph report.*--force\n$/);
  expect(readFileSync(join(root, 'index.html'), 'utf8')).toBe('<!doctype html>\nmine');
  expect(report('-o', 'index.html', '--force').status).toBe(0);
  expect(chunksOf(join(root, 'index.html')).summary.targets).toHaveLength(3);
  expect(readdirSync(root).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

test('bad usage gets one line, and no file', async () => {
  const { root, path, report } = await project();
  const refusals = [
    [['-o', 'vendor'], 'is a folder'],
    [['-o', 'nowhere/report.html'], 'does not exist'],
    [['-o', 'main.c/report.html'], 'cannot write'],
    [['-o', 'cppgraph.db', '--force'], 'is the database'],
    [['-t', 'riscv65'], 'has no target riscv65'],
    [['--include', 'nothing'], 'leave no file'],
  ] as const;
  for (const [args, message] of refusals)
    expect(report(...args)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(`^cppgraph: .*${message}.*\n$`),
    });
  writeTree(root, { 'cppgraph.config.json': '{ "rules": { "unused-macros": "off" } }' });
  expect(report()).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^cppgraph: .*unused-macros.*\n$/),
  });
  expect(existsSync(path)).toBe(false);
});

test('--include, --exclude and -t narrow it', async () => {
  const { path, report, data, ownFiles } = await project({
    'cppgraph.config.json': '{ "rules": { "unused-macro": "note" } }',
  });
  report('--exclude', 'vendor');
  expect(ownFiles()).toEqual(['api.h', 'main.c']);
  for (const gone of ['vendor_text', 'VENDOR_IDLE']) expect(data()).not.toContain(gone);
  // What a kept file uses keeps its definition, or it would seem undefined.
  const { names, macros } = chunksOf(path);
  expect(macros[names.indexOf('BORROWED')].definitions).toEqual([
    { on: 7, origin: 'project', body: '3', values: ['3', '3', '3'] },
  ]);

  report('--include', '*.h', '--exclude', 'blob.h', '-t', 'riscv,arm-linux-gnueabi');
  expect(ownFiles()).toEqual(['api.h']);
  const narrowed = chunksOf(path);
  expect(narrowed.summary.targets.map(({ name, units }) => [name, units])).toEqual([
    ['arm-linux-gnueabi', 0],
    ['riscv', 0],
  ]);
  expect(narrowed.macros[narrowed.names.indexOf('API')].definitions).toMatchObject([
    { on: 3, values: ['4', '8'] },
  ]);
  expect(narrowed.findings).toMatchObject([{ name: 'API_IDLE', on: 3 }]);
});

test('the findings follow the config file, as those of check do', async () => {
  const { path, report } = await project({
    'cppgraph.config.json': '{ "ignore": ["vendor"], "rules": { "unused-macro": "error" } }',
  });
  report();
  expect(chunksOf(path).findings).toMatchObject([{ name: 'API_IDLE', level: 'error' }]);
});

test('a file that changed or went since the scan is named, and its text left out', async () => {
  const { root, report, data } = await project();
  writeTree(root, { 'main.c': 'int edited_text;\n' });
  rmSync(join(root, 'api.h'));
  expect(report()).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('2 files changed or gone since the scan (api.h, main.c)'),
  });
  expect(data()).not.toMatch(/edited_text|main_text/);
});

test.skipIf(process.platform !== 'linux')(
  '--open hands the file to the opener, or says how to open it',
  async () => {
    const { root, path } = await project();
    const tools = makeTree({ 'xdg-open': '#!/bin/sh\necho "$@" > opened\n' });
    const open = (PATH: string) => cppgraph(root, ['report', '--open'], { env: { ...process.env, PATH } });
    chmodSync(join(tools, 'xdg-open'), 0o755);
    expect(open(tools)).toMatchObject({ status: 0, stderr: '' });
    await expect.poll(() => readFileSync(join(root, 'opened'), 'utf8')).toBe(`${pathToFileURL(path)}\n`);
    expect(open(makeTree())).toMatchObject({
      status: 0,
      stderr: expect.stringContaining(`open ${pathToFileURL(path)} yourself`),
    });
  },
);

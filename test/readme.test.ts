import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { cppgraph, REPOSITORY } from './support/project.js';
import { makeTree, writeTree } from './support/tree.js';

const read = (path) => readFileSync(join(REPOSITORY, path), 'utf8');

function copyOfExample() {
  const root = makeTree();
  cpSync(join(REPOSITORY, 'examples/firmware'), root, {
    recursive: true,
    filter: (path) => !/cppgraph[.-](db|report)/.test(path),
  });
  return root;
}

test.each(['README.md', 'examples/firmware/README.md'])('the commands in %s work on the example', (page) => {
  const root = copyOfExample();
  const commands = [
    ...read(page)
      .match(/```sh[^`]*/g)
      .join('\n')
      .matchAll(/^cppgraph ([^#\n]*)/gm),
  ].map(([, words]) => words.trim().split(/ +/));
  expect(commands.length).toBeGreaterThan(3);
  for (const args of commands) {
    const { status, stdout, stderr } = cppgraph(
      root,
      args.filter((arg) => arg !== '--open'),
    );
    expect({ args, status, said: stdout + stderr !== '' }).toEqual({
      args,
      status: args[0] === 'check' ? 1 : 0,
      said: true,
    });
  }
  expect(existsSync(join(root, 'cppgraph-report.html'))).toBe(true);
});

test("the program in the API's page runs", () => {
  const root = copyOfExample();
  const program = /```ts\n([^`]*)```/.exec(read('docs/api.md'))[1];
  const here = program
    .replace("'cppgraph'", JSON.stringify(join(REPOSITORY, 'dist/index.js')))
    .replace("'build'", "'.'");
  writeTree(root, { 'program.mjs': here });
  const { stdout, stderr } = spawnSync(process.execPath, ['program.mjs'], { cwd: root, encoding: 'utf8' });
  expect({ stdout, stderr }).toEqual({
    stdout: expect.stringMatching(/^x86_64 8\nriscv 8\n\d+ macros/),
    stderr: '',
  });
});

test('every link between the pages leads to a file, and to a heading in it', () => {
  const pages = [
    'README.md',
    ...readdirSync(join(REPOSITORY, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const slug = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, anchor]) => {
      const path = file === '' ? page : join(dirname(page), file);
      if (!existsSync(join(REPOSITORY, path))) return `${page} ${link}`;
      const isThere =
        !anchor || [...read(path).matchAll(/^#+ (.*)/gm)].some(([, heading]) => slug(heading) === anchor);
      return isThere ? [] : `${page} ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cppgraph, EXECUTABLE, makeProject } from '../support/project.js';
import { lacks } from '../support/tools.js';
import { makeTree } from '../support/tree.js';
import { VIEWS } from '../support/views.js';

const FILES = {
  'a.c': '#include "config.h"\n',
  'b.c': '#include "config.h"\n#ifdef __riscv\n#error no port\n#endif\n',
};

test.each([
  ['a missing compile database', {}, ['scan'], /no compile_commands.json here/],
  [
    'a broken compile database',
    { 'compile_commands.json': '[{"file": }]' },
    ['scan'],
    /compile_commands.json:1:11: broken JSON/,
  ],
  ['an unknown target', FILES, ['scan', '-t', 'risc'], /risc.*riscv/],
  ['a missing cppgraph.db', {}, ['defines', 'X'], /no cppgraph.db here.*cppgraph scan/],
  [
    'a database in a folder that does not exist',
    FILES,
    ['scan', '--db', 'no/such.db'],
    /cannot write .*no\/such.db/,
  ],
  ['a bad number of jobs', FILES, ['scan', '-j', '0'], /whole number/],
  ['a shard out of range', FILES, ['scan', '--shard', '3/2'], /I from 1 to N/],
  ['an unknown limit', FILES, ['scan', '--limit', 'include=5'], /did you mean includes/],
  ['an unknown option', FILES, ['scan', '--strikt'], /--strict/],
])('%s gets one line and status 2', (_, files, args, message) => {
  const root = files === FILES ? makeProject(files) : makeTree(files);
  const { status, stdout, stderr } = cppgraph(root, args);
  expect({ status, stdout, stderr }).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^cppgraph: .*\n$/),
  });
  expect(stderr).toMatch(message);
  expect(readdirSync(root).filter((name) => name.startsWith('cppgraph.db'))).toEqual([]);
});

test('the summary groups the errors by how many units they affect, and --strict fails on them', () => {
  const root = makeProject(FILES);
  const { status, stdout } = cppgraph(root, ['scan', '--no-probe']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Scanned 6 units for 3 targets/);
  expect(stdout).toMatch(
    /riscv +2 units .*built-in profile.*\n +2 units incomplete\n +2 units: "config.h" was not found \(a.c:1\)\n +1 unit: #error no port \(b.c:3\)/,
  );
  expect(stdout).toContain('cppgraph unused');
  expect(cppgraph(root, ['scan', '--no-probe', '--strict']).status).toBe(1);
});

test('with --format json nothing but the rows reaches standard output', () => {
  const { stdout } = cppgraph(makeProject(FILES), [
    'scan',
    '--no-probe',
    '-t',
    'riscv,aarch64',
    '--format',
    'json',
    '--stats',
  ]);
  expect(JSON.parse(stdout)).toMatchObject([
    { target: 'riscv', units: 2 },
    { target: 'aarch64', units: 2 },
  ]);
});

test.skipIf(lacks('script'))('a terminal gets a progress bar and colour, unless NO_COLOR is set', () => {
  const root = makeProject(FILES);
  const onTerminal = (NO_COLOR) => {
    const command = `'${process.execPath}' '${EXECUTABLE}' scan --no-probe --force`;
    return spawnSync('script', ['-qec', command, '/dev/null'], {
      cwd: root,
      encoding: 'utf8',
      env: { ...process.env, TERM: 'xterm', NO_COLOR },
    }).stdout;
  };
  expect(onTerminal('')).toMatch(/Scanning .* 0\/6 units.*\[33m2 units incomplete/s);
  expect(onTerminal('1')).not.toContain('[33m');
});

test('a scan writes nothing into a read-only source tree', () => {
  const root = makeProject(FILES);
  chmodSync(root, 0o555);
  const before = readdirSync(root);
  expect(cppgraph(makeTree(), ['scan', root, '--no-probe']).status).toBe(0);
  expect(readdirSync(root)).toEqual(before);
  chmodSync(root, 0o755);
});

test.skipIf(lacks('sqlite3'))('the sqlite3 shell reads every view', () => {
  const root = makeProject({ ...FILES, 'config.h': '#define A 1\n#define B A\nB\n' });
  cppgraph(root, ['scan', '--no-probe']);
  for (const view of VIEWS) {
    const { stdout } = spawnSync('sqlite3', [join(root, 'cppgraph.db'), `SELECT count(*) > 0 FROM ${view}`], {
      encoding: 'utf8',
    });
    expect(stdout, view).toBe('1\n');
  }
});

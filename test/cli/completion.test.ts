import { spawnSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';
import { scan } from '../../src/index.js';
import { copyFixture } from '../queries/support.js';
import { cppgraph, EXECUTABLE } from '../support/project.js';
import { lacks } from '../support/tools.js';

let root: string;

beforeAll(async () => {
  root = copyFixture('projects/ports');
  await scan({ cwd: root, root, probe: false, jobs: 1 });
});

function inShell(shell: string, before: string, after: string) {
  const script = `cppgraph() { "$NODE" "$PROGRAM" "$@"; }\n${before}\neval "$(cppgraph completion ${shell})"\n${after}`;
  const env = { ...process.env, NODE: process.execPath, PROGRAM: EXECUTABLE };
  const { stdout, stderr } = spawnSync(shell, ['-fc', script], { cwd: root, env, encoding: 'utf8' });
  return (stdout + stderr).trim();
}

test.skipIf(lacks('bash')).each([
  ['de', 'defines deps'],
  ['defines -t riscv B', 'BOARD BUFFER_SIZE'],
  ['graph macros --focus PA', 'PAGE_SHIFT'],
  ['unused --g', '--gcc'],
  ['unused -t x86_64,r', 'x86_64,riscv'],
  ['check --format=s', 'sarif'],
  ['check --only unused-', 'unused-macro unused-flag'],
  ['diff riscv ', 'x86_64 arm-linux-gnueabi riscv'],
  ['deps sr', ''],
])('bash completes "cppgraph %s"', (line, expected) => {
  const call = `COMP_LINE='cppgraph ${line}'; COMP_POINT=\${#COMP_LINE}; _cppgraph; echo "\${COMPREPLY[*]}"`;
  expect(inShell('bash', '', call)).toBe(expected);
});

test.skipIf(lacks('zsh'))('zsh gets macro names, and otherwise files', () => {
  // The real ones run only inside the line editor.
  const builtins = `compdef() { :; }; compadd() { echo \${(P)2}; }; _files() { echo files; }`;
  expect(inShell('zsh', builtins, 'words=(cppgraph uses B); CURRENT=3; _cppgraph')).toBe('BOARD BUFFER_SIZE');
  expect(inShell('zsh', builtins, 'words=(cppgraph deps ""); CURRENT=3; _cppgraph')).toBe('files');
});

test('a missing database completes nothing, quietly', () => {
  expect(cppgraph(root, ['__complete', '--', 'uses', '--db', 'none.db', 'B'])).toMatchObject({
    status: 0,
    stdout: '',
    stderr: '',
  });
});

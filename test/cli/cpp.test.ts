import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cppgraph, EXECUTABLE } from '../support/project.js';
import { lacks } from '../support/tools.js';
import { makeTree } from '../support/tree.js';

test('reads standard input, and exits with 1 on an error or a wrong option', () => {
  const root = makeTree();
  expect(cppgraph(root, ['cpp', '-P', '-DA=2'], { input: 'A __FILE__\n' })).toMatchObject({
    status: 0,
    stdout: '2 "<stdin>"\n',
  });
  expect(cppgraph(root, ['cpp', '-P', '-'], { input: '#error no\nrest\n' })).toMatchObject({
    status: 1,
    stdout: 'rest\n',
  });
  expect(cppgraph(root, ['cpp', '-fopenpm'], { input: '' })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^cppgraph: unknown option -fopenpm; did you mean -fopenmp.*\n$/),
  });
});

test('options that the rest of the command line has mean something else here', () => {
  const { stdout } = cppgraph(makeTree(), ['cpp', '-h', '0', '-V', '199901', '-P'], {
    input: '__STDC_HOSTED__ __STDC_VERSION__\n',
  });
  expect(stdout).toBe('0 199901L\n');
});

test('a link named TRIPLE-cpp selects the target, with no compiler installed', () => {
  const link = join(makeTree(), 'arm-linux-gnueabi-cpp');
  symlinkSync(EXECUTABLE, link);
  const options = { input: '__arm__ __SIZEOF_LONG__\n', encoding: 'utf8', env: { ...process.env, PATH: '' } };
  expect(spawnSync(process.execPath, [link, '-P'], options)).toMatchObject({
    status: 0,
    stdout: '1 4\n',
    stderr: '',
  });
});

test('streams a large output through a slow pipe, and stops quietly when the reader does', () => {
  const root = makeTree({ 'a.c': `#define A ${'word '.repeat(1000)}\n${'A\n'.repeat(1000)}` });
  const shell = (rest) =>
    spawnSync('sh', ['-c', `"$0" "$1" cpp -P a.c | ${rest}`, process.execPath, EXECUTABLE], {
      cwd: root,
      encoding: 'utf8',
    });
  expect(Number(shell('(sleep 0.5; wc -w)').stdout)).toBe(1_000_000);
  expect(shell('head -c 4')).toMatchObject({ stdout: 'word', stderr: '' });
});

test.skipIf(lacks('make'))('-MMD -MP lets make rebuild exactly what a header change needs', () => {
  const root = makeTree({
    Makefile: `all: a.i b.i\n%.i: %.c\n\t@echo $@; "${process.execPath}" "${EXECUTABLE}" cpp -MMD -MP -MT $@ $< -o $@\n-include a.d b.d\n`,
    'a.c': '#include "both.h"\n#if __has_include("only a.h")\n#include "only a.h"\n#endif\n',
    'b.c': '#include "both.h"\n#if 0\n#include "only a.h"\n#endif\n',
    'both.h': '#include "inner.h"\n',
    'inner.h': '',
    'only a.h': '',
  });
  const make = () =>
    execFileSync('make', ['-s'], { cwd: root, encoding: 'utf8' }).split('\n').filter(Boolean);
  const afterChanging = (header) => {
    for (const name of readdirSync(root)) utimesSync(join(root, name), 1000, name === header ? 2000 : 1000);
    return make();
  };
  expect(make()).toEqual(['a.i', 'b.i']);
  expect(afterChanging('nothing')).toEqual([]);
  expect(afterChanging('only a.h')).toEqual(['a.i']);
  expect(afterChanging('inner.h')).toEqual(['a.i', 'b.i']);
  execFileSync('rm', ['only a.h'], { cwd: root });
  expect(afterChanging('nothing')).toEqual(['a.i']);
});

test.skipIf(lacks('g++'))('the C++ library, preprocessed by us, compiles without a warning', () => {
  const root = makeTree({
    'a.cc': '#include <cassert>\n#include <string>\nint main() { assert(std::string("a") == "a"); }\n',
  });
  expect(cppgraph(root, ['cpp', 'a.cc', 'a.ii']).status).toBe(0);
  execFileSync('g++', ['-fpreprocessed', '-Wall', '-Wextra', '-pedantic', '-Werror', '-c', 'a.ii'], {
    cwd: root,
  });
  expect(existsSync(join(root, 'a.o'))).toBe(true);
});

test.skipIf(lacks('gcc', 'gdb'))('gdb steps through the lines of a --multiline macro', () => {
  const root = makeTree({
    'swap.h': '#define SWAP(a, b) do { \\\n  int t = a; \\\n  a = b; \\\n  b = t; \\\n} while (0)\n',
    'a.c': '#include "swap.h"\nint main(void) {\n  int x = 1, y = 2;\n  SWAP(x, y);\n  return x - 2;\n}\n',
  });
  cppgraph(root, ['cpp', '--multiline', 'a.c', 'a.i']);
  execFileSync('gcc', ['-g', '-fpreprocessed', 'a.i'], { cwd: root });
  const commands = ['break main', 'run', 'next', 'next', 'next', 'next'].flatMap((command) => [
    '-ex',
    command,
  ]);
  const session = execFileSync('gdb', ['-nx', '-batch', ...commands, './a.out'], {
    cwd: root,
    encoding: 'utf8',
    stdio: 'pipe',
  });
  expect(session.match(/^\d+\t.*/gm).map((line) => line.replace(/\s+/, ' '))).toEqual([
    '3 int x = 1, y = 2;',
    '2 int t = a; \\',
    '3 a = b; \\',
    '4 b = t; \\',
    '5 return x - 2;',
  ]);
});

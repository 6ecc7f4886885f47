import { mkdirSync, symlinkSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { makeTree, writeTree } from '../support/tree.js';
import { database, definesOf, plan, project } from './support.js';

const withText = (text: string | Uint8Array) => makeTree({ 'café.c': '', 'compile_commands.json': text });

describe('the file', () => {
  const text = database('gcc -DNAME=é café.c');
  const fragment = text.slice(1, -1).trim();

  test.each([
    ['UTF-8', text],
    ['UTF-8 with a mark', `\uFEFF${text}`],
    ['UTF-16 from PowerShell', iconv.encode(text.replaceAll('\n', '\r\n'), 'utf-16le', { addBOM: true })],
    ['big-endian UTF-16 with no mark', iconv.encode(text, 'utf-16be')],
    ['UTF-32', iconv.encode(text, 'utf-32le', { addBOM: true })],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['a trailing comma', `[${fragment},\n]`],
    ['-MJ fragments with no brackets', `${fragment},\n${fragment},\n`],
    ['one bare entry', fragment],
    ["Clang's escapes", `${fragment.replaceAll('é', '\\xE9')},\n`],
    ['decomposed accents in a path', text.replaceAll('café', 'café'.normalize('NFD'))],
  ])('reads the same as %s', async (_, content) => {
    const root = withText(content);
    const { units, warnings } = await plan(root);
    expect(units.map(({ file, options }) => [file, options.macros])).toEqual([
      [`${root}/café.c`, [{ kind: 'define', text: 'NAME=é' }]],
    ]);
    expect(warnings).toEqual([]);
  });

  test('a legacy code page is read, and the guess is stated', async () => {
    const { units, warnings } = await plan(withText(iconv.encode(text, 'windows-1252')));
    expect(units[0].options.macros[0].text).toBe('NAME=é');
    expect(warnings).toEqual([expect.stringMatching(/json:4: this is not UTF-8.*Windows-1252/)]);
  });

  test.each([
    ['[\n  {"file": "a.c"\n   "directory": "."}\n]', /json:3:4: broken JSON: ',' is expected/],
    ['[{"file": "C:\\src"}]', /json:1:11: broken JSON: a backslash/],
    ['[{"file": "a.c"},', /json:1:18: broken JSON/],
    ['['.repeat(200_000), /nested too deeply/],
    ['', /is empty/],
    ['[]', /has no entries/],
    ['{"version": 1}', /is not a compile database/],
    ['[{"directory": ".", "command": "cc a.c"}]', /entry 1: it needs a string "file"/],
    ['[{"directory": ".", "file": "a.c", "arguments": "cc a.c"}]', /"arguments" must be an array/],
    [database('gcc "-DA café.c'), /entry 1: its command has a " that is not closed/],
    [database('rustc main.rs'), /no entry compiles C/],
  ])('bad content %# gets one clear line', async (content, message) => {
    const error = await plan(withText(content)).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(error.message).not.toContain('\n');
  });

  test('it is found here, in build/, or by any name', async () => {
    const root = makeTree({
      'a.c': '',
      'build/compile_commands.json': database('gcc -DBUILD ../a.c'),
      'x=y.json': database('gcc -DNAMED a.c'),
    });
    const defines = async (...databases: string[]) =>
      (await plan(root, { databases })).units[0].options.macros[0].text;
    expect([await defines(), await defines('build'), await defines('x=y.json')]).toEqual([
      'BUILD',
      'BUILD',
      'NAMED',
    ]);
    await expect(plan(makeTree())).rejects.toThrow(/no compile_commands.json here or in build\/.*cmake/);
    await expect(defines('gone.json')).rejects.toThrow(/^gone.json does not exist/);
    await expect(defines('/dev/null')).rejects.toThrow(/not a regular file/);
  });
});

describe('an entry', () => {
  test('arguments are final, and win over a command', async () => {
    const entry = { arguments: ['gcc', '-DA=\\"x y\\"', "-DB='1'", 'a.c'], command: 'gcc -DC a.c' };
    expect(await definesOf(entry)).toEqual(['A=\\"x y\\"', "B='1'"]);
  });

  test('a command is split once, as Kbuild and CMake quote', async () => {
    expect(await definesOf(`gcc -DK='"x y"' -DC=\\"x\\" "-DS=\\"\\$a\\n\\"" a.c`)).toEqual([
      'K="x y"',
      'C="x"',
      'S="$a\\n"',
    ]);
  });

  test('paths start at its directory, and that at the database, even through a link', async () => {
    const root = makeTree({
      'src dir/a.c': '',
      'out/compile_commands.json': database({
        directory: 'obj',
        arguments: ['gcc', '-Iinc', '../../src dir/a.c'],
      }),
      'out/obj/keep': '',
    });
    symlinkSync('out/compile_commands.json', `${root}/compile_commands.json`);
    const [{ file, options }] = (await plan(root)).units;
    expect([file, options.directory, options.file]).toEqual([
      `${root}/src dir/a.c`,
      `${root}/out/obj`,
      '../../src dir/a.c',
    ]);
    expect(options.search.angled).toEqual(['inc']);
  });

  test('link/.. is not folded as text', async () => {
    const root = project(['gcc link/../a.c', { directory: 'link/..', command: 'gcc a.c' }], {
      'deep/a.c': '',
    });
    mkdirSync(`${root}/deep/inner`);
    symlinkSync('deep/inner', `${root}/link`);
    expect((await plan(root)).units.map(({ file }) => file)).toEqual([
      `${root}/deep/a.c`,
      `${root}/deep/a.c`,
    ]);
  });

  test('__FILE__ follows the command, not the entry’s file', async () => {
    const root = makeTree({ 'a.c': '' });
    writeTree(root, {
      'compile_commands.json': database({ command: 'gcc -c ./a.c -o a.o', file: `${root}/a.c` }),
    });
    expect((await plan(root)).units[0].options.file).toBe('./a.c');
  });

  test('distinct builds of a file stay, and exact repeats go', async () => {
    const inFolder = (directory: string) => ({ directory, command: 'gcc -I. ../a.c' });
    const root = project(['gcc -DA a.c', 'gcc -DB a.c', 'gcc -DA a.c', inFolder('x'), inFolder('y')], {
      'x/k': '',
      'y/k': '',
    });
    expect((await plan(root)).units.map(({ command }) => command)).toEqual([
      'gcc -DA a.c',
      'gcc -DB a.c',
      'gcc -I. ../a.c',
      `gcc -I. ../a.c # build 2, in ${root}/y`,
    ]);
  });

  test('foreign, gone and broken entries are counted, and the rest go on', async () => {
    const foreign = [
      'clang -cc1 a.c',
      'gcc -o app a.o',
      'gfortran m.F90',
      'rustc m.rs',
      'gcc s.s',
      'gcc -x cuda a.c',
    ];
    const { units, warnings } = await plan(project([...foreign, 'gcc gone.c', { command: '' }, 'gcc a.c']));
    expect(units).toHaveLength(1);
    expect(warnings).toEqual([
      expect.stringMatching(/entry 8: .*skipped/),
      expect.stringMatching(/skipped 6 entries with no C-family source/),
      expect.stringMatching(/skipped 1 entry whose source is gone: .*gone\.c/),
    ]);
  });
});

describe('a database from another machine', () => {
  test.each([
    [
      '/container/app',
      {
        directory: '/container/app/build',
        command: 'gcc -I/container/app/inc -I/container/apple /container/app/src/a.c',
      },
      '/container/apple',
    ],
    [
      'C:/Work/app',
      {
        directory: 'C:\\Work\\app\\build',
        command: 'C:\\mingw\\bin\\gcc.exe -Ic:\\work\\app\\inc -I..\\up C:\\Work\\app\\src\\a.c',
      },
      '../up',
    ],
  ])('suggests and takes a mapping of %s', async (from, entry, other) => {
    const root = makeTree({ 'src/a.c': '', 'build/compile_commands.json': database(entry) });
    await expect(plan(root)).rejects.toThrow(`try --path-map ${from}=${root}`);
    const [{ file, options }] = (await plan(root, { pathMaps: [`${from}=.`] })).units;
    expect([file, options.file, options.directory]).toEqual([
      `${root}/src/a.c`,
      `${root}/src/a.c`,
      `${root}/build`,
    ]);
    expect(options.search.angled).toEqual([`${root}/inc`, other]);
  });

  test('a mapping needs both halves', async () => {
    await expect(plan(project(['gcc a.c']), { pathMaps: ['/src'] })).rejects.toThrow(/takes FROM=TO/);
  });
});

// What a compiler is asked, and which may be asked at all. Each fake compiler leaves a mark when it runs.
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { createFeatureOracle } from '../../src/toolchain/index.js';
import { lacks } from '../support/tools.js';
import { makeTree, writeTree } from '../support/tree.js';
import { configure, macroOf, run } from '../toolchain/support.js';
import { database, fakeCompiler, plan, project, putOnPath } from './support.js';

afterEach(() => vi.unstubAllEnvs());

const ask = (root: string, request = {}) => plan(root, { probe: true, ...request });

function installed(name: string, body?: string) {
  const folder = makeTree();
  putOnPath(folder);
  return fakeCompiler(`${folder}/${name}`, body);
}

const asData = (units) => units.map((unit) => ({ ...unit, reference: unit.reference() }));

describe.skipIf(lacks('gcc', 'g++'))('a hostile project', () => {
  test.each(['./tools/gcc', 'ROOT/tools/gcc', 'ccache tools/gcc', 'env tools/gcc'])(
    'cannot run its own %s',
    async (word) => {
      const root = project([]);
      const fake = fakeCompiler(`${root}/tools/gcc`);
      writeTree(root, { 'compile_commands.json': database(`${word.replace('ROOT', root)} a.c`) });
      const { targets, notes } = await ask(root);
      expect([fake.runs(), targets[0].source]).toEqual([[], 'profile']);
      expect(notes).toEqual([expect.stringMatching(/inside the project.*--allow-compiler '.*tools\/gcc'/)]);

      expect((await ask(root, { allowCompilers: ['tools/*'] })).targets[0].source).toBe('compiler');
      expect(fake.runs()).not.toEqual([]);
    },
  );

  test('cannot run one through PATH, whatever root it claims', async () => {
    const root = makeTree({
      'src/a.c': '',
      'build/compile_commands.json': database('PATH=../bin gcc ../src/a.c'),
    });
    const fakes = ['gcc', 'riscv64-linux-gnu-gcc'].map((name) => fakeCompiler(`${root}/bin/${name}`));
    const outside = makeTree();
    symlinkSync(fakes[0].path, `${outside}/gcc`);
    for (const folder of [`${root}/bin`, outside, 'bin']) putOnPath(folder);
    const { targets } = await ask(root, { targets: ['native', 'riscv'], root: 'src' });
    expect(fakes.flatMap((fake) => fake.runs())).toEqual([]);
    for (const { notes } of targets) expect(notes).toEqual([expect.stringContaining('inside the project')]);
  });

  test('cannot run a program that is off PATH, or is no driver', async () => {
    const fakes = [fakeCompiler(`${makeTree()}/gcc`), installed('deploy')];
    const { notes } = await ask(project([`${fakes[0].path} a.c`, 'deploy b.cc']));
    expect(fakes.flatMap((fake) => fake.runs())).toEqual([]);
    expect(notes.join('\n')).toMatch(/gcc was not run, as it is not on PATH/);
    expect(notes.join('\n')).toMatch(/deploy was not run, as it is not named like GCC or Clang/);
  });

  test('cannot let its compiler run through the config file', async () => {
    const root = project(['gcc a.c']);
    const fake = fakeCompiler(`${root}/tools/gcc`);
    const targets = [{ name: 'board', compiler: 'tools/gcc' }];
    writeTree(root, { 'cppgraph.config.json': JSON.stringify({ targets, allowCompilers: ['*'] }) });
    await expect(ask(root)).rejects.toThrow(/allowCompilers: only the --allow-compiler flag/);
    writeTree(root, { 'cppgraph.config.json': JSON.stringify({ targets, root: makeTree() }) });
    expect((await ask(root, { targets: [] })).notes).toEqual([expect.stringContaining('--allow-compiler')]);
    expect(fake.runs()).toEqual([]);
  });

  test.each([
    '-B ROOT/tools/',
    '--prefix=ROOT/tools/',
    '-wrapper ROOT/tools/cc1',
    '-fplugin=ROOT/plugin.so',
    '-specs=ROOT/lib/own.specs',
    '-specs=own.specs',
    '--sysroot=ROOT -specs=own.specs',
    '--sysroot=ROOT',
    '-Xclang -load -Xclang ROOT/plugin.so',
    '-Wp,-MMD,ROOT/out -MD -MF ROOT/out -o ROOT/out -save-temps -time=ROOT/out -fdump-go-spec=ROOT/out',
    '-Wp,-o,ROOT/out -Xpreprocessor -MD -Xpreprocessor ROOT/out -aux-info ROOT/out',
    '-Wp,@ROOT/more -D@ROOT/more -I@ROOT/more -imultilib@ROOT/more',
  ])('runs nothing and writes nothing with %s', async (flags) => {
    const root = project([]);
    const fake = fakeCompiler(`${root}/tools/cc1`, '');
    const specs = `*cpp:\n-wrapper ${fake.path} -MD ${root}/out\n\n@c:\n${fake.path}\n\n`;
    writeTree(root, {
      'compile_commands.json': database(`gcc ${flags.replaceAll('ROOT', root)} a.c`),
      more: `x -MD ${root}/out`,
      ...Object.fromEntries(
        ['own.specs', 'lib/own.specs', 'lib/specs', 'usr/lib/specs'].map((name) => [name, specs]),
      ),
    });
    const before = readdirSync(root, { recursive: true });
    const [{ profile, reference }] = (await ask(root)).units;
    expect(createFeatureOracle(profile).answer('__has_attribute', 'weak', () => [])).toBe(1);
    const command = reference();
    if (command) run([...command, '-E'], '', root);
    expect([fake.runs(), readdirSync(root, { recursive: true })]).toEqual([[], before]);
  });

  test('hears which options were withheld', async () => {
    const { notes } = await ask(project(['gcc -fplugin=./x.so -B tools -specs=./x -mllvm=-load=x.so a.c']));
    expect(notes).toEqual([
      expect.stringMatching(
        /load code or write files: -fplugin=.\/x.so, -Btools, -specs=.\/x, -mllvm=-load=x.so;/,
      ),
    ]);
  });
});

describe.skipIf(lacks('gcc', 'g++'))('a compiler', () => {
  test('is not run under --no-probe, even if allowed', async () => {
    const fake = installed('gcc');
    await plan(project(['gcc a.c']), { targets: ['native', 'x86_64'], allowCompilers: ['*'] });
    expect(fake.runs()).toEqual([]);
  });

  test('runs in an empty folder with LC_ALL=C, and is given only the allow list', async () => {
    const seen = `${makeTree()}/seen`;
    const fake = installed('gcc', `echo "$LC_ALL/$(ls -A)/$SECRET" > ${seen}; exec /usr/bin/gcc "$@"`);
    vi.stubEnv('SECRET', 'x');
    const allowed = '-std=c11 -O2 -pthread -nostdinc -fPIC -fopenmp -fopenacc -mtune=generic';
    await ask(project([`gcc -DA -Ix -Wall ${allowed} -fno-common -c -o a.o -MD -include a.c a.c`]));
    expect(fake.runs().at(-1)).toContain(`mark ${allowed} -w -E -x c`);
    expect(readFileSync(seen, 'utf8')).toBe('C//\n');
  });

  test.skipIf(lacks('arm-none-eabi-gcc'))('is given a spec file of its own by bare name', async () => {
    const fake = installed('arm-none-eabi-gcc', 'exec /usr/bin/arm-none-eabi-gcc "$@"');
    await ask(project(['arm-none-eabi-gcc --specs=nano.specs a.c']));
    expect(fake.runs()[1]).toContain(' -specs=nano.specs ');
  });

  test('is asked once for each language and set of options that matter, until it changes', async () => {
    const fake = installed('gcc');
    const root = project([
      'gcc -O2 -DA a.c',
      'gcc -O2 -DB -Wall -fno-common a.c',
      'gcc -O0 a.c',
      'gcc -O2 b.cc',
    ]);
    const { units } = await ask(root);
    expect(units.map(({ options }) => macroOf(options, '__OPTIMIZE__'))).toEqual(['1', '1', undefined, '1']);
    expect(units[0].profile).toBe(units[1].profile);
    expect(fake.runs()).toHaveLength(1 + 3);
    expect(asData((await ask(root)).units)).toEqual(asData(units));
    expect(fake.runs()).toHaveLength(1 + 3);

    const newer = fakeCompiler(fake.path, 'exec /usr/bin/gcc -DNEWER "$@"');
    expect(macroOf((await ask(root)).units[0].options, 'NEWER')).toBe('1');
    expect(newer.runs()).toHaveLength(1 + 3);
  });

  test('answers nearby questions in one run, and only once', async () => {
    const fake = installed('gcc');
    const [{ profile }] = (await ask(project(['gcc a.c']))).units;
    const names = ['weak', 'alias', 'unheard_of'];
    for (const oracle of [createFeatureOracle(profile), createFeatureOracle(profile)]) {
      expect(names.map((name) => oracle.answer('__has_attribute', name, () => names))).toEqual([1, 1, 0]);
    }
    expect(fake.runs()).toHaveLength(2 + 1);
    fakeCompiler(fake.path, 'exit 3');
    expect(() => createFeatureOracle(profile).answer('__has_attribute', 'hot', () => [])).toThrow(
      /did not answer.*status 3/,
    );
  });

  test('that is broken is named by cpp too, though one that is absent is not', async () => {
    installed('gcc', 'exit 1');
    expect((await configure('-B tools')).warnings).toEqual([
      expect.stringContaining('gcc failed'),
      expect.stringContaining('-Btools'),
    ]);
    vi.stubEnv('PATH', makeTree());
    expect((await configure('', { target: 'riscv' })).warnings).toEqual([]);
  });

  test('runs at most twice at once', async () => {
    const [running, counts] = [makeTree(), `${makeTree()}/counts`];
    installed(
      'gcc',
      `touch ${running}/$$; ls ${running} | wc -l >> ${counts}; /usr/bin/gcc "$@"; rm ${running}/$$`,
    );
    await ask(project(['0', '1', '2', '3', 's', 'g'].map((level) => `gcc -O${level} a.c`)));
    expect(Math.max(...readFileSync(counts, 'utf8').trim().split('\n').map(Number))).toBeLessThanOrEqual(2);
  });

  test('is asked again where the cache is damaged or cannot be written', async () => {
    const cache = makeTree();
    vi.stubEnv('CPPGRAPH_CACHE_DIR', cache);
    const root = project(['gcc a.c']);
    const { units } = await ask(root);
    const names = readdirSync(cache);
    expect(names).toHaveLength(2);
    for (const name of names) {
      writeFileSync(
        `${cache}/${name}`,
        readFileSync(`${cache}/${name}`, 'utf8').replace('__GNUC__', '__GNUD__'),
      );
    }
    expect(asData((await ask(root)).units)).toEqual(asData(units));
    vi.stubEnv('CPPGRAPH_CACHE_DIR', `${root}/a.c/cache`);
    expect(asData((await ask(root)).units)).toEqual(asData(units));
  });

  test.each([
    ['exit 1', /gcc failed \(exit status 1\), so the built-in profile serves/],
    [
      '[ "$1" = -v ] && exec /usr/bin/gcc -v; exec sleep 60',
      /failed on c \(no answer in 1 s.*built-in profile serves/,
    ],
    ['[ "$1" = -v ] && exec /usr/bin/gcc -v; exit 0', /failed on c \(it printed no preprocessed text\)/],
  ])('that fails is never passed over in silence: %s', async (body, message) => {
    installed('gcc', body);
    vi.stubEnv('CPPGRAPH_PROBE_TIMEOUT', '1');
    const { targets, notes } = await ask(project(['gcc a.c']));
    expect([targets[0].source, notes]).toEqual(['profile', [expect.stringMatching(message)]]);
  });
});

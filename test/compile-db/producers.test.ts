// One small project, configured by each real producer of compile databases.
import { readFileSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scanFolder } from '../support/project.js';
import { lacks } from '../support/tools.js';
import { makeTree } from '../support/tree.js';
import { run } from '../toolchain/support.js';

// Each header but the first is reached only if a quoted macro or an awkward folder came through whole.
const PROJECT = {
  'src/main.c': '#include <stdio.h>\n#include "shared.h"\n#include PORT\nint main(void) { return 0; }\n',
  'src/extra.cpp': '#include <cstddef>\n#include "shared.h"\n#if LEVEL == 2\n#include "level.h"\n#endif\n',
  'src/early.h': '#include <limits.h>\n',
  'mes en-têtes/shared.h': '#ifdef __arm__\n#include "arm.h"\n#endif\n',
  'mes en-têtes/arm.h': '#define ARM 1\n',
  'mes en-têtes/level.h': '#define HIGH 1\n',
  'mes en-têtes/the port.h': '#define PORTED 1\n',
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.16)
project(sample C CXX)
add_executable(sample src/main.c src/extra.cpp)
target_include_directories(sample PRIVATE "mes en-têtes")
target_compile_definitions(sample PRIVATE "PORT=\\"the port.h\\"" LEVEL=2)
target_precompile_headers(sample PRIVATE src/early.h)
`,
  'arm.cmake': `set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_C_COMPILER arm-linux-gnueabi-gcc)
set(CMAKE_CXX_COMPILER arm-linux-gnueabi-g++)
`,
  'meson.build': `project('sample', 'c', 'cpp')
executable('sample', 'src/main.c', 'src/extra.cpp', include_directories: 'mes en-têtes',
  c_args: '-DPORT="the port.h"', cpp_args: '-DLEVEL=2')
`,
  Makefile: `FLAGS = -I'mes en-têtes' -DPORT='"the port.h"' -DLEVEL=2
all:
\t$(CC) $(FLAGS) $(MAIN) -c src/main.c -o main.o
\t$(CXX) $(FLAGS) $(EXTRA) -c src/extra.cpp -o extra.o
`,
};

const cmake = (...args: string[]) => ['cmake', '-B', 'build', '-DCMAKE_EXPORT_COMPILE_COMMANDS=ON', ...args];
const RESPONSE_FILES = ['C', 'CXX'].map(
  (language) => `-DCMAKE_${language}_USE_RESPONSE_FILE_FOR_INCLUDES=ON`,
);
const CLANG = ['-DCMAKE_C_COMPILER=clang-19', '-DCMAKE_CXX_COMPILER=clang++-19'];

const PRODUCERS = [
  {
    name: 'CMake for Make',
    needs: ['cmake', 'make'],
    command: cmake(...RESPONSE_FILES),
    shows: /@CMakeFiles.*cmake_pch/,
  },
  {
    name: 'CMake for Ninja with Clang',
    needs: ['cmake', 'ninja', 'clang-19'],
    command: cmake('-GNinja', ...CLANG),
    shows: /-include-pch/,
  },
  {
    name: 'CMake with a toolchain file',
    needs: ['cmake', 'ninja', 'arm-linux-gnueabi-g++'],
    command: cmake('-GNinja', '--toolchain', 'arm.cmake'),
    shows: /arm-linux-gnueabi-g\+\+/,
  },
  {
    name: 'Meson',
    needs: ['meson', 'ninja', 'ccache'],
    command: ['meson', 'setup', 'build'],
    shows: /ccache /,
  },
  {
    name: 'Bear',
    needs: ['bear', 'make'],
    command: ['bear', '--force-preload', '--', 'make'],
    shows: /"arguments"/,
  },
  {
    name: 'clang -MJ',
    needs: ['clang-19', 'make'],
    command: [
      'sh',
      '-c',
      'make CC=clang-19 CXX=clang++-19 MAIN=-MJa EXTRA=-MJb && cat a b > compile_commands.json',
    ],
    shows: /\},\n$/,
  },
];

/** Runs each entry as written, through the shell, with `-M` in place of its outputs. */
function dependenciesByCompiler(written: string) {
  const text = written.replaceAll('\\xEA', 'ê');
  const entries = JSON.parse(text.startsWith('[') ? text : `[${text.trimEnd().slice(0, -1)}]`);
  return entries.flatMap(({ directory, command, arguments: words }) => {
    const line = (command ?? words.map((word) => `'${word}'`).join(' '))
      .replace(/ '?-(o|MF|MQ|MT)'? \S+| '?-(c|MD)'?(?= )/g, '')
      .replace(/ -Xclang -(emit-pch|include-pch -Xclang \S+)/g, '');
    const rule = run(['sh', '-c', `${line} -M -MT unit`], '', directory).stdout.replaceAll('\\\n', '');
    const paths = rule.match(/(\\ |\S)+/g)?.slice(1) ?? [];
    return paths.map((path) => realpathSync(resolve(directory, path.replaceAll('\\ ', ' '))));
  });
}

for (const { name, needs, command, shows } of PRODUCERS) {
  test.skipIf(lacks('gcc', 'g++', ...needs))(`${name} gives the includes of its compiler’s -M`, async () => {
    const root = makeTree(PROJECT);
    process.env.CCACHE_DIR = `${root}/.ccache`;
    run(command, '', root);
    const folder = command.includes('build') ? `${root}/build` : root;
    const text = readFileSync(`${folder}/compile_commands.json`, 'utf8');
    expect(text).toMatch(shows);

    const { result, rows } = await scanFolder(root, { probe: true, targets: ['native'] });
    expect(result.targets).toMatchObject([{ source: 'compiler', incomplete: 0, notes: [] }]);
    const ours = rows('SELECT file FROM units UNION SELECT included FROM includes').map(({ file }) =>
      resolve(root, file),
    );
    expect(ours).toEqual(
      expect.arrayContaining(['the port.h', 'level.h'].map((file) => `${root}/mes en-têtes/${file}`)),
    );
    expect(ours.sort()).toEqual([...new Set(dependenciesByCompiler(text))].sort());
  });
}

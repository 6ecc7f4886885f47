// What the real compiler says of one unit.

import { execFile } from 'node:child_process';
import { readFileSync, realpathSync } from 'node:fs';
import { isAbsolute } from 'node:path';

export async function askCompiler(argv: string[], directory: string, dependencyFile: string) {
  // The unit's own -Werror or -w would change what the warnings below say.
  const args = argv.slice(1).filter((arg) => !/^-(Werror.*|w|pedantic-errors|fdiagnostics-.*)$/.test(arg));
  const run = (...more: string[]) =>
    new Promise<{ stdout: string; stderr: string; failed: boolean }>((resolve, reject) => {
      const options = {
        cwd: directory,
        encoding: 'latin1' as const,
        maxBuffer: 1 << 30,
        env: { ...process.env, LC_ALL: 'C' },
      };
      execFile(argv[0], [...args, '-E', ...more], options, (error, stdout, stderr) => {
        if (error && typeof error.code !== 'number') reject(error);
        else resolve({ stdout, stderr, failed: error !== null });
      });
    });

  const plain = await run('-P', '-Wunused-macros', '-MD', '-MF', dependencyFile, '-MT', 'unit');
  if (/fatal error: /.test(plain.stderr)) return { fatal: /fatal error: .*/.exec(plain.stderr)[0] };
  const files = dependencies(readFileSync(dependencyFile, 'utf8'));
  return {
    failed: plain.failed,
    text: plain.stdout,
    files: files.map((file) => realpathSync.native(isAbsolute(file) ? file : `${directory}/${file}`)),
    unused: [...plain.stderr.matchAll(/:(\d+)(?::\d+)?: warning: macro "(.*)" is not used/g)].map(
      ([, line, name]) => `${name}:${line}`,
    ),
    macros: (await run('-dM')).stdout.split('\n').filter((line) => line.startsWith('#define ')),
    used: [...(await run('-P', '-dU')).stdout.matchAll(/^#(?:define|undef) ([\w$]+)/gm)].map(
      ([, name]) => name,
    ),
  };
}

function dependencies(rule: string) {
  const words =
    rule
      .replaceAll('\\\n', ' ')
      .split('\n')[0]
      .match(/(?:\\[ #]|\S)+/g) ?? [];
  return words.slice(1).map((word) => word.replace(/\\([ #])/g, '$1').replaceAll('$$', '$'));
}

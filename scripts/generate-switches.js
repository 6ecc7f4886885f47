// Writes data/switches.json: the name of every -f, -g and -W option that the installed GCC knows.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';

const names = ['-f', '-g', '-W'].flatMap((prefix) =>
  execFileSync('gcc', [`--completion=${prefix}`], { encoding: 'utf8' })
    .split('\n')
    .filter((word) => word.startsWith(prefix))
    .map((word) => word.replace(/^(-.)no-/, '$1').replace(/[= ].*/, '')),
);
writeFileSync(
  new URL('../data/switches.json', import.meta.url),
  `${JSON.stringify([...new Set(names)].sort())}\n`,
);

// Compares `cppgraph cpp` with GCC on the validation suite of mcpp, which is no part of this project.

import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command } from 'commander';
import { wholeNumber } from '../../src/cli/options.js';
import { judge } from './judge.js';

const command = new Command('npm run conformance:mcpp --')
  .description("Compare the verdict, the tokens and the lines of errors and warnings with GCC's.")
  .argument('<folder>', "the suite's .t and .cc files")
  .option('--at-least <n>', 'how many files must agree (default: all)', wholeNumber)
  .parse();
const folder = resolve(command.args[0]);
const files = readdirSync(folder).filter((name) => /\.(t|cc)$/.test(name));
if (files.length === 0) command.error(`${folder} holds no .t or .cc file`, { exitCode: 2 });

// Several files print __DATE__ and __TIME__.
process.env.SOURCE_DATE_EPOCH = '1000000000';
let agreeing = 0;
for (const file of files.sort()) {
  const language = file.endsWith('.cc') ? ['-xc++', '-std=c++98'] : ['-xc', '-std=c99'];
  const found = await judge(['-P', '-pedantic', ...language, file], folder);
  for (const difference of found) console.log(`${file}: ${difference}`);
  if (found.length === 0) agreeing++;
}
console.log(`${agreeing} of ${files.length} files agree with GCC`);
process.exitCode = agreeing >= (command.opts().atLeast ?? files.length) ? 0 : 1;

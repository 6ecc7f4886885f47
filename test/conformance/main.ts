import { Command } from 'commander';
import { collect, targetOption, wholeNumber } from '../../src/cli/options.js';
import { InputError } from '../../src/index.js';
import { checkConformance } from './conformance.js';

const command = new Command('npm run conformance --')
  .description('Compare cppgraph with the real compiler on each unit. Exits with 1 on any difference.')
  .argument('[[name=]path...]', 'compile databases, as for cppgraph scan')
  .addOption(targetOption('retarget each entry to this ("native" is as built)'))
  .option('--allow-compiler <glob>', 'let a compiler that is not on PATH be run', collect)
  .option('--sample <n>', 'compare only this many units, evenly spread', wholeNumber)
  .option('-j, --jobs <n>', 'compilers to run at once', wholeNumber)
  .parse();
const { target, allowCompiler, sample, jobs } = command.opts();

try {
  const onUnit = (done, total) => process.stderr.isTTY && process.stderr.write(`${done}/${total}\r`);
  const request = { databases: command.args, targets: target, allowCompilers: allowCompiler, jobs };
  const { units, tokens, differences } = await checkConformance(request, { sample, onUnit });
  for (const difference of differences) console.log(difference);
  console.log(`${units} units, ${tokens} tokens, ${differences.length} differences`);
  process.exitCode = differences.length === 0 ? 0 : 1;
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  command.error(error.message, { exitCode: 2 });
}

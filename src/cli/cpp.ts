import type { Command } from 'commander';
import { cpp } from '../index.js';
import { printable, warn } from './terminal.js';

export function addCppCommand(program: Command): void {
  program
    .command('cpp')
    .description('preprocess one file for a target, as GNU cpp -P does')
    .usage('[--target=NAME] [options] [file]')
    .argument('[args...]', "GNU cpp's own options")
    .allowUnknownOption()
    .action(async (args: string[]) => {
      const { output, diagnostics } = await cpp(args, { onWarning: warn });
      process.stdout.write(output);
      for (const { file, line, column, severity, message } of diagnostics) {
        process.stderr.write(`${printable(`${file}:${line}:${column}: ${severity}: ${message}`)}\n`);
      }
      if (diagnostics.some(({ severity }) => severity === 'error')) process.exitCode = 1;
    });
}

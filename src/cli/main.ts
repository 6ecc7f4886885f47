import { Command, CommanderError } from 'commander';
import { InputError, NoMatchError, packageVersion } from '../index.js';
import { addCheckCommand } from './check.js';
import { addCompletionCommand } from './completion.js';
import { addCostCommand } from './cost.js';
import { addCppCommand, withLinkName } from './cpp.js';
import { addDefinesCommand } from './defines.js';
import { addDepsCommand, addIncludersCommand } from './deps.js';
import { addDiffCommand } from './diff.js';
import { addDoctorCommand } from './doctor.js';
import { addExpandCommand } from './expand.js';
import { addGraphCommand } from './graph.js';
import { addImpactCommand } from './impact.js';
import { addMergeCommand } from './merge.js';
import { addReportCommand } from './report.js';
import { addScanCommand } from './scan.js';
import { addSqlCommand } from './sql.js';
import { addTargetsCommand } from './targets.js';
import { complain } from './terminal.js';
import { addUnusedCommand } from './unused.js';
import { addUsesCommand } from './uses.js';
import { addWhyCommand } from './why.js';

function createProgram(): Command {
  const program = new Command('cppgraph')
    .description('See what the C and C++ preprocessor does on every target you ship to.')
    .version(packageVersion())
    .enablePositionalOptions()
    .configureOutput({
      outputError: (message) =>
        complain(
          message
            .replace(/^error: /, '')
            .trim()
            .replace('\n', ' '),
        ),
    })
    .exitOverride();
  addScanCommand(program);
  addMergeCommand(program);
  addTargetsCommand(program);
  addDefinesCommand(program);
  addUsesCommand(program);
  addUnusedCommand(program);
  addDepsCommand(program);
  addIncludersCommand(program);
  addWhyCommand(program);
  addDiffCommand(program);
  addImpactCommand(program);
  addCostCommand(program);
  addCheckCommand(program);
  addGraphCommand(program);
  addSqlCommand(program);
  addReportCommand(program);
  addExpandCommand(program);
  addCppCommand(program);
  addDoctorCommand(program);
  addCompletionCommand(program);
  return program;
}

function exitStatusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof InputError || error instanceof NoMatchError) {
    complain(error.message);
    return error instanceof NoMatchError ? 1 : 2;
  }
  if (process.env.CPPGRAPH_DEBUG) throw error;
  complain(`${error instanceof Error ? error.message : error} (CPPGRAPH_DEBUG=1 shows where)`);
  return 2;
}

// `cppgraph uses X | head` closes the pipe, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') complain(`cannot write the output: ${error.message}`);
  process.exit(error.code === 'EPIPE' ? process.exitCode : 2);
});

createProgram()
  .parseAsync(withLinkName(process.argv))
  .catch((error) => {
    process.exitCode = exitStatusOf(error);
  });

// What the commands that read a database have in common.

import type { Command } from 'commander';
import { NoMatchError, openDatabase, type QueryOptions, type Store, targetNames } from '../../../index.js';
import { dbOption, type Format, formatOption, objectOption, targetOption } from '../../options.js';
import { Doubts } from '../../output/doubts.js';
import { printRows } from '../../output/rows.js';
import { printLines, warn } from '../../output/terminal.js';

export interface QuestionFlags<Formats = Format> {
  db?: string;
  target?: string[];
  object?: string[];
  format: Formats;
}

export interface QuestionContext {
  store: Store;
  options: QueryOptions;
  /** The names of the chosen targets. */
  targets: string[];
  /** What the questions that were given `options` have said of their doubt. */
  doubts: Doubts;
}

interface QuestionCommand {
  /** The name, then the arguments. */
  usage: string;
  description: string;
  /** Each what follows `cppgraph`, and what it does. */
  examples: [string, string][];
  formats?: readonly string[];
  takesTargets?: boolean;
}

export function addQuestion(program: Command, question: QuestionCommand): Command {
  const { usage, description, examples, formats, takesTargets = true } = question;
  const command = program.command(usage).description(description).addOption(dbOption());
  if (takesTargets) command.addOption(targetOption('only this target'));
  command.addOption(objectOption());
  return command.addOption(formatOption(formats)).addHelpText('after', exampleText(examples));
}

export function exampleText(examples: [string, string][]): string {
  const width = Math.max(...examples.map(([call]) => call.length));
  const lines = examples.map(([call, purpose]) => `  cppgraph ${call.padEnd(width)}   ${purpose}`);
  return `\nExamples:\n${lines.join('\n')}`;
}

export function ask(flags: QuestionFlags<string>, answer: (asked: QuestionContext) => void): void {
  const store = openDatabase(flags.db);
  const doubts = new Doubts();
  // A command may put several questions, and they would all give the same warning.
  const warnings = new Set<string>();
  const onWarning = (message: string): void => {
    if (!warnings.has(message)) warn(message);
    warnings.add(message);
  };
  try {
    const options = { targets: flags.target, objects: flags.object, onWarning, onDoubt: doubts.hear };
    const asked = {
      store: store.withObjects(flags.object),
      options,
      targets: targetNames(store, options),
      doubts,
    };
    store.underOneLock(() => answer(asked));
    doubts.explain(flags.format);
  } catch (error) {
    if (!(error instanceof NoMatchError)) throw error;
    // A program that reads the output still gets its array.
    if (flags.format === 'json') printLines(['[]']);
    const { remark } = doubts;
    throw remark === null ? error : new NoMatchError(`${error.message}; that is ${remark}`);
  } finally {
    store.close();
  }
}

export function printAnswer<Row extends object>(
  format: Format,
  rows: readonly Row[],
  columns: readonly (keyof Row & string)[],
  text: () => string[],
): void {
  if (format === 'text') printLines(text());
  else printRows(rows, format, columns);
}

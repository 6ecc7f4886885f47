import type { Command } from 'commander';
import { type TargetRow, targets } from '../index.js';
import { addQuestion, ask, printAnswer, type QuestionFlags } from './question.js';
import { counted, withCommas } from './terminal.js';
import { cell, paragraphs, right, styled, table } from './text.js';

export function addTargetsCommand(program: Command): void {
  addQuestion(program, {
    usage: 'targets',
    description: 'show what was scanned, and how',
    examples: [['targets', 'each target with its compiler and units']],
  }).action((flags: QuestionFlags) =>
    ask(flags, ({ store, options }) => {
      const rows = targets(store, options);
      printAnswer(flags.format, rows, ['target', 'compiler', 'units', 'incomplete', 'triple', 'source'], () =>
        layOut(rows, store.root),
      );
    }),
  );
}

function layOut(rows: TargetRow[], root: string): string[] {
  return paragraphs([
    table(
      rows.map(({ target, units, incomplete, triple, compiler }) => [
        cell('bold', target),
        right(counted(units, 'unit')),
        right(incomplete === 0 ? '' : `${withCommas(incomplete)} incomplete`, 'yellow'),
        triple,
        cell('dim', compiler),
      ]),
    ),
    rows.flatMap(({ target, notes }) => notes.map((note) => styled('yellow', `${target}: ${note}`))),
    [styled('dim', `Root: ${root}`)],
  ]);
}

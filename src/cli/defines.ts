import type { Command } from 'commander';
import { groupBy } from '../base/collections.js';
import { type DefinitionRow, defines, NoMatchError } from '../index.js';
import { addQuestion, ask, printAnswer, type QuestionFlags } from './question.js';
import {
  type Cell,
  cell,
  definedAt,
  fold,
  paragraphs,
  signature,
  styled,
  table,
  targetList,
} from './text.js';

export function addDefinesCommand(program: Command): void {
  addQuestion(program, {
    usage: 'defines <macro>',
    description: 'show which targets define a macro, where, and as what',
    examples: [
      ['defines PAGE_SIZE', 'its body and value on each target'],
      ["defines 'CONFIG_*' -t riscv", 'all that match, on one target'],
    ],
  }).action((macro: string, flags: QuestionFlags) =>
    ask(flags, ({ store, options, targets }) => {
      const rows = defines(store, macro, options);
      if (rows.length === 0)
        throw new NoMatchError(
          `${macro} is not defined on ${targets.join(', ')}; \`cppgraph uses\` shows where it is read`,
        );
      printAnswer(
        flags.format,
        rows,
        ['target', 'name', 'origin', 'file', 'line', 'params', 'body', 'value'],
        () =>
          paragraphs([...groupBy(rows, ({ name }) => name).values()].map((same) => layOut(same, targets))),
      );
    }),
  );
}

function layOut(rows: DefinitionRow[], targets: string[]): string[] {
  const lines = fold(rows).map(({ row, targets: some }): Cell[] => [
    cell('cyan', targetList(some, targets)),
    cell('dim', definedAt(row)),
    cell('green', row.value === null || row.value === row.body ? '' : `= ${row.value}`),
    `#define ${signature(row)} ${row.body}`.trimEnd(),
  ]);
  const without = targets.filter((target) => !rows.some((row) => row.target === target));
  if (without.length > 0) lines.push([cell('cyan', without.join(', ')), cell('yellow', 'not defined')]);
  return [styled('bold', rows[0].name), ...table(lines, '  ')];
}

import { relative } from 'node:path';
import { groupBy } from '../../base/collections.js';
import { counted } from '../../base/plural.js';
import type { MergeResult, ScanProblem, ScanResult, ScanStatistics, TargetSummary } from '../../index.js';
import type { Format } from '../options.js';
import { gainOf } from './cover-gain.js';
import { printRows } from './rows.js';
import { configurationLines, HEADERS_IN_WORDS, unsuitedLines } from './setup-text.js';
import { painter, printable, warn } from './terminal.js';
import { styled } from './text.js';

const PROBLEMS_SHOWN = 5;
const COLUMNS = [
  'target',
  'compiler',
  'source',
  'units',
  'incomplete',
  'files',
  'headers',
  'base',
  'flags',
] as const;
const paint = painter(process.stdout);

interface Flags {
  db?: string;
  format: Format;
  cover?: unknown;
}

export function scanHeadline({ targets, scanned, reused, dropped }: ScanResult, elapsedMs: number): string {
  const time = `in ${(elapsedMs / 1000).toFixed(1)} s`;
  if (reused === 0)
    return `Scanned ${counted(scanned, 'unit')} for ${counted(targets.length, 'target')} ${time}`;
  return `Scanned ${counted(scanned, 'unit')}, reused ${counted(reused, 'unit')}${dropped > 0 ? ` and dropped ${dropped}` : ''} ${time}`;
}

/** With the bundled headers, doing without a cross compiler is the ordinary case, and the table shows it. */
const ROUTINE = /is not installed, so the built-in profile serves;/;

/** Targets mostly agree in their notes, and then each is said once. */
function printNotes(targets: TargetSummary[]): void {
  const notes = targets.flatMap(({ target, notes, headers }) =>
    notes.filter((note) => headers !== 'bundled' || !ROUTINE.test(note)).map((note) => ({ target, note })),
  );
  for (const [note, same] of groupBy(notes, ({ note }) => note))
    warn(`${same.map(({ target }) => target).join(', ')}: ${note}`);
}

/** The arguments of this scan without its targets. For a merge, the plainest scan. */
function scanArguments(): string[] {
  const args = process.argv.slice(2);
  const isTargetOption = (word: string): boolean => /^(-t|--target)$/.test(word);
  if (args[0] !== 'scan') return ['scan'];
  return args.filter((word, index) => !/^(-t|--target)/.test(word) && !isTargetOption(args[index - 1]));
}

export function printSummary(headline: string, result: MergeResult, flags: Flags): void {
  const { targets } = result;
  const unsuited = unsuitedLines(targets, scanArguments());
  printNotes(targets);
  const added = targets.filter(({ base }) => base !== null).length;
  const kept = `Kept ${counted(added, 'added configuration')} with the same flags; \`cppgraph scan --cover\` chooses anew, and \`--cover 0\` drops them.`;
  if (flags.format !== 'text') {
    if (flags.cover === undefined && added > 0) warn(kept);
    if (unsuited.length > 0) warn(unsuited.map((line) => line.trim().replace(/\.$/, '')).join('; '));
    printRows(targets, flags.format, COLUMNS);
    return;
  }
  const db = flags.db ?? relative('.', result.db);
  const cells = targets.map(({ target, units, files }) => [
    printable(target),
    counted(units, 'unit'),
    counted(files, 'file'),
  ]);
  const width = (column: number): number => Math.max(...cells.map((row) => row[column].length));
  const lines = [`${headline}, into ${printable(db)}`, ''];
  targets.forEach((target, index) => {
    const [name, units, files] = cells[index];
    const setup =
      target.base === null
        ? `${target.compiler}, ${HEADERS_IN_WORDS[target.headers]}`
        : `${target.base} with ${counted(target.flags.length, 'flag')} more`;
    const compiler = paint('dim', printable(setup));
    lines.push(
      `  ${paint('bold', name.padEnd(width(0)))}  ${units.padStart(width(1))}  ${files.padStart(width(2))}  ${compiler}`,
    );
    lines.push(...problemLines(target));
  });
  if (flags.cover !== undefined && added > 0)
    lines.push('', ...configurationLines(targets), '', gainOf(result));
  else if (added > 0) lines.push('', kept);
  if (unsuited.length > 0)
    lines.push('', ...unsuited.map((line) => styled(line[0] === ' ' ? undefined : 'yellow', line)));
  const isWhole = targets.every(({ incomplete }) => incomplete === 0);
  lines.push('', 'Try next:', ...suggestions(flags.db, isWhole), '');
  process.stdout.write(lines.join('\n'));
}

/** What `--watch` prints after the first scan. */
export function printRescan(headline: string, { targets }: ScanResult, flags: Flags): void {
  if (flags.format !== 'text') {
    printRows(targets, flags.format, COLUMNS);
    return;
  }
  const problems = targets
    .filter(({ incomplete }) => incomplete > 0)
    .flatMap((target) => [`  ${printable(target.target)}`, ...problemLines(target)]);
  process.stdout.write([headline, ...problems, ''].join('\n'));
}

function problemLines({ incomplete, problems }: TargetSummary): string[] {
  if (incomplete === 0) return [];
  const describe = ({ units, message, file, line, generated }: ScanProblem): string => {
    const place =
      file === null ? '' : paint('dim', printable(` (${file}${line === null ? '' : `:${line}`})`));
    return `      ${counted(units, 'unit')}: ${printable(message)}${generated ? '; the build has yet to generate it' : ''}${place}`;
  };
  const more = problems.length - PROBLEMS_SHOWN;
  return [
    `    ${paint('yellow', `${counted(incomplete, 'unit')} incomplete`)}`,
    ...problems.slice(0, PROBLEMS_SHOWN).map(describe),
    ...(more > 0 ? [`      and ${more} more, which the view "diagnostics" lists`] : []),
  ];
}

function suggestions(db: string | undefined, isWhole: boolean): string[] {
  const commands = [
    ...(isWhole ? [] : [['doctor', 'what is missing, and the remedy']]),
    ['defines MACRO', 'which targets define it, and as what'],
    ['unused', 'the macros that nothing uses'],
    ['report --open', 'the include and macro graphs, in a browser'],
  ];
  const suffix = db === undefined ? '' : ` --db ${db}`;
  return commands.map(
    ([command, purpose]) =>
      `  ${paint('cyan', `cppgraph ${command}${suffix}`.padEnd(24 + suffix.length))}  ${purpose}`,
  );
}

function rate(replayed: number, run: number, what: string): string {
  return `${((100 * replayed) / Math.max(1, replayed + run)).toFixed(2)} % of ${counted(replayed + run, what)}`;
}

export function printStatistics(statistics: ScanStatistics): void {
  const { phases, replayed, run, fromCache, callsReplayed, callsRun, resumed, headersKept, mostMissed } =
    statistics;
  const lines = [
    '',
    ...Object.entries(phases).map(
      ([phase, ms]) => `${phase.padEnd(12)}${(ms / 1000).toFixed(2).padStart(7)} s`,
    ),
    `Replayed ${rate(replayed, run, 'header segment')}, and ${rate(callsReplayed, callsRun, 'macro call')} in the rest.`,
    ...(fromCache > 0 ? [`Took ${counted(fromCache, 'recording')} of system headers from the cache.`] : []),
    ...(resumed > 0
      ? [`Kept the stored facts of ${counted(headersKept, 'include')} in ${counted(resumed, 'unit')}.`]
      : []),
    ...(mostMissed.length > 0 ? ['These segments ran most often:'] : []),
    ...mostMissed.map(
      ({ file, line, misses }) => `${String(misses).padStart(8)}  ${printable(file)}:${line}`,
    ),
  ];
  process.stderr.write(`${lines.join('\n')}\n`);
}

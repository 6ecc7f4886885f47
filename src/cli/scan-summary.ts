import { relative } from 'node:path';
import type { MergeResult, ScanProblem, ScanResult, ScanStatistics, TargetSummary } from '../index.js';
import type { Format } from './options.js';
import { printRows } from './rows.js';
import { counted, painter, printable, warn } from './terminal.js';

const PROBLEMS_SHOWN = 5;
const COLUMNS = ['target', 'compiler', 'source', 'units', 'incomplete', 'files'] as const;
const paint = painter(process.stdout);

interface Flags {
  db?: string;
  format: Format;
}

export function scanHeadline({ targets, scanned, reused, dropped }: ScanResult, elapsedMs: number): string {
  const time = `in ${(elapsedMs / 1000).toFixed(1)} s`;
  if (reused === 0)
    return `Scanned ${counted(scanned, 'unit')} for ${counted(targets.length, 'target')} ${time}`;
  return `Scanned ${counted(scanned, 'unit')}, reused ${counted(reused, 'unit')}${dropped > 0 ? ` and dropped ${dropped}` : ''} ${time}`;
}

export function printSummary(headline: string, result: MergeResult, flags: Flags): void {
  const { targets } = result;
  for (const { target, notes } of targets) for (const note of notes) warn(`${target}: ${note}`);
  if (flags.format !== 'text') {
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
    const compiler = paint('dim', printable(target.compiler));
    lines.push(
      `  ${paint('bold', name.padEnd(width(0)))}  ${units.padStart(width(1))}  ${files.padStart(width(2))}  ${compiler}`,
    );
    lines.push(...problemLines(target));
  });
  lines.push('', 'Try next:', ...suggestions(flags.db), '');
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
  const describe = ({ units, message, file, line }: ScanProblem): string => {
    const place =
      file === null ? '' : paint('dim', printable(` (${file}${line === null ? '' : `:${line}`})`));
    return `      ${counted(units, 'unit')}: ${printable(message)}${place}`;
  };
  const more = problems.length - PROBLEMS_SHOWN;
  return [
    `    ${paint('yellow', `${counted(incomplete, 'unit')} incomplete`)}`,
    ...problems.slice(0, PROBLEMS_SHOWN).map(describe),
    ...(more > 0 ? [`      and ${more} more, which the view "diagnostics" lists`] : []),
  ];
}

function suggestions(db: string | undefined): string[] {
  const commands = [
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
  const { phases, replayed, run, callsReplayed, callsRun, resumed, mostMissed } = statistics;
  const lines = [
    '',
    ...Object.entries(phases).map(
      ([phase, ms]) => `${phase.padEnd(12)}${(ms / 1000).toFixed(2).padStart(7)} s`,
    ),
    `Replayed ${rate(replayed, run, 'header segment')}, and ${rate(callsReplayed, callsRun, 'macro call')} in the rest.`,
    ...(resumed > 0 ? [`Went on from after the last #include in ${counted(resumed, 'unit')}.`] : []),
    ...(mostMissed.length > 0 ? ['These segments ran most often:'] : []),
    ...mostMissed.map(
      ({ file, line, misses }) => `${String(misses).padStart(8)}  ${printable(file)}:${line}`,
    ),
  ];
  process.stderr.write(`${lines.join('\n')}\n`);
}

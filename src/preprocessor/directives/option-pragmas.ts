// GCC's `#pragma GCC target("avx2")` and `optimize("O2")` change the predefined macros, up to a `pop_options`.
// The feature oracle says how. The pragmas in force lie in the macro table, under a name that no source can
// spell, so that replay sees them as it sees any macro.

import type { Reporter } from '../diagnostics/reporter.js';
import type { Dialect } from '../dialect.js';
import type { VirtualHeaders } from '../files/virtual-headers.js';
import { DependsOn, type Observer } from '../hooks/environment.js';
import type { Events } from '../hooks/events.js';
import type { ReplayHooks } from '../hooks/replay-hooks.js';
import type { LexedFiles } from '../lexing/lexed-files.js';
import type { Definition } from '../macros/definition.js';
import type { DefinitionStore } from '../macros/definition-store.js';
import type { MacroTable } from '../macros/macro-table.js';
import type { Cursor } from '../reading/cursor.js';
import type { Spellings } from '../spellings.js';
import type { Token } from '../token.js';
import { spell } from './operands.js';

export interface OptionPragmaNeeds {
  readonly dialect: Dialect;
  readonly cursor: Cursor;
  readonly spellings: Spellings;
  readonly macros: MacroTable;
  readonly definitions: DefinitionStore;
  readonly lexedFiles: LexedFiles;
  readonly virtualHeaders: VirtualHeaders;
  readonly observer: Observer;
  readonly report: Reporter;
  readonly listener: Pick<Events, 'defined'>;
  readonly replay: Pick<ReplayHooks, 'setHidden' | 'unrepeatable'>;
}

/** The pragmas in force come first, and then those that each `push_options` has saved. */
type OptionStack = [string[], ...string[][]];

const STACK = '\noptions';
const UNKNOWN = 0;

export function hasChangedOptions({
  macros,
  spellings,
}: Pick<OptionPragmaNeeds, 'macros' | 'spellings'>): boolean {
  return macros.isDefined(spellings.internText(STACK));
}

/** Does nothing for any other `#pragma GCC WORD`. */
export function runOptionPragma(unit: OptionPragmaNeeds, word: string, tokens: readonly Token[]): void {
  const { targetPragma, optimizePragma } = unit.dialect;
  const isOption = word === 'target' ? targetPragma : word === 'optimize' && optimizePragma;
  if (!isOption && !(targetPragma && /^(push|pop|reset)_options$/.test(word))) return;
  const { macros, spellings, definitions } = unit;
  const holder = spellings.internText(STACK);
  const mark = macros.lookup(holder);
  const [before, ...saved]: OptionStack = mark === null ? [[]] : JSON.parse(spellings.text(mark.name));
  const operands = spell(unit, tokens);
  let stack: OptionStack = [[], ...saved];
  if (isOption) stack = [[...before, `${word}(${operands.replace(/^\((.*)\)$/, '$1').trim()})`], ...saved];
  else if (word === 'push_options') stack = [before, before, ...saved];
  else if (word === 'pop_options') stack = [saved[0] ?? before, ...saved.slice(1)];
  macros.replace(
    holder,
    stack.length === 1 && stack[0].length === 0 ? null : definitions.builtin(JSON.stringify(stack)),
  );
  unit.replay.setHidden(holder);
  if (word !== 'push_options') change(unit, before, stack[0], isOption);
}

function change(unit: OptionPragmaNeeds, before: string[], after: string[], isNew: boolean): void {
  const [from, to] = [changesUnder(unit, before), changesUnder(unit, after)];
  const { isSystem } = unit.cursor.frame;
  // The intrinsics' headers pop all that they set, and test none of it.
  if (to === null && isNew && !isSystem) unit.report.here('unknown-options', after[after.length - 1]);
  for (const text of new Set([...(from?.keys() ?? []), ...(to?.keys() ?? [])])) {
    const line = to?.get(text) ?? predefinedLine(unit, text);
    const oldLine = from?.get(text) ?? predefinedLine(unit, text);
    if (line === oldLine) continue;
    const name = unit.spellings.internText(text);
    const definition = line.startsWith('#define') ? parse(unit, line) : null;
    const previous = unit.macros.replace(name, definition);
    unit.replay.setHidden(name);
    // After `-D__AVX2__`, a pop undoes more than its push did, and no fact tells of it.
    const wasCompilers = previous === null ? oldLine.startsWith('#undef') : previous.origin === 'builtin';
    if (!wasCompilers) unit.replay.unrepeatable();
    // Otherwise every target would seem to define `__AVX512F__`, just for having read <immintrin.h>.
    if (definition !== null && !isSystem) unit.listener.defined(definition);
  }
}

/** By name, its last `#define` or `#undef` line. Null if that is not known. */
function changesUnder({ observer }: OptionPragmaNeeds, pragmas: string[]): Map<string, string> | null {
  if (pragmas.length === 0) return new Map();
  const lines = observer.observe(
    DependsOn.Configuration,
    ({ features }) => features.macrosUnder?.(pragmas) ?? UNKNOWN,
  );
  return lines === UNKNOWN ? null : linesByName(lines);
}

function linesByName(text: string): Map<string, string> {
  return new Map([...text.matchAll(/^#\w+ (\w+).*/gm)].map(([line, name]) => [name, line]));
}

const predefinedLines = new WeakMap<object, Map<string, string>>();

function predefinedLine({ observer }: OptionPragmaNeeds, name: string): string {
  return observer.observe(DependsOn.Configuration, ({ options: { predefinitions } }) => {
    const lines = predefinedLines.get(predefinitions) ?? linesByName(predefinitions.macros);
    predefinedLines.set(predefinitions, lines);
    return lines.get(name) ?? `#undef ${name}`;
  });
}

function parse(
  { lexedFiles, virtualHeaders, definitions, spellings, dialect }: OptionPragmaNeeds,
  line: string,
): Definition | null {
  const file = lexedFiles.header(virtualHeaders.of('builtin', line).source, dialect);
  const [directive] = file.directives;
  return definitions.of(file, directive, spellings.nameOf(file.token(directive.start + 2)), false).definition;
}

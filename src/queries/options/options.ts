import { by, distinct, groupBy } from '../../base/collections.js';
import { NoMatchError } from '../../base/errors.js';
import { getOrAdd } from '../../base/maps.js';
import { didYouMean } from '../../base/nearest.js';
import type { Store } from '../../store/index.js';
import { spell, wordsOf } from '../../symbolic/index.js';
import { filesHave, UNREAD_LIMIT, unreadableWarning } from '../coverage/project-sources.js';
import { TextLexer } from '../coverage/text-lexer.js';
import { giveNotice, loadDoubt } from '../facts/doubt/index.js';
import { ignoring, loadFiles } from '../facts/files.js';
import {
  definitionsBySegment,
  definitionsWhere,
  isGlob,
  type MacroDefinition,
  textOf,
} from '../facts/macros.js';
import {
  ID_LIST,
  NO_TARGETS,
  overlaps,
  type QueryOptions,
  Scope,
  type TargetSet,
  union,
} from '../facts/scope.js';
import { Natures, type OptionKind } from './kinds.js';
import { type MacroText, NamesRead } from './names-read.js';
import { ProjectText } from './project-text.js';
import { stakesIn } from './stakes.js';

export type { OptionKind };

export interface OptionsOptions extends QueryOptions {
  /** A name or a glob. Default: all. */
  macro?: string;
  /** Globs, relative to the root, of the files whose conditions do not count. */
  ignore?: readonly string[];
  /** If the files that no unit reads hold more bytes than this, none of them is searched. Default: 64 MB. */
  searchLimit?: number;
}

export interface OptionRow {
  name: string;
  kind: OptionKind;
  /** The body that the project gives it at `file` and `line`. Null where it gives none, or one under a condition. */
  default: string | null;
  /** By target, the bodies that its units define it with; none where it is not defined. */
  values: Record<string, string[]>;
  /** The targets on which the commands of only some units define it, and no file does. */
  partlyOn: string[];
  /** The lines of code that the conditions which read it decide. */
  lines: number;
  /** How many conditions read it. */
  conditions: number;
  /** Where it is defined, or commented out; otherwise the condition that decides the most lines. */
  file: string;
  line: number;
  /** For a `setting` that follows from other options, their names. */
  derivedFrom: string[];
  /** False if only files that no unit reads have a condition on it. */
  read: boolean;
  /** False where a gap could have changed `values`. */
  certain: boolean;
}

export interface OptionsAnswer {
  /** The most lines first. */
  rows: OptionRow[];
  /** By name, the targets on which its values are not certain. */
  doubts: Map<string, TargetSet>;
  text: ProjectText;
}

/** The macros that the project's conditions read, in skipped groups and unread files too. The most lines come first. */
export function options(store: Store, given: OptionsOptions = {}): OptionRow[] {
  const scope = new Scope(store, given);
  const { rows, doubts, text } = optionsIn(scope, given);
  const warnings = [
    text.changed.length > 0 &&
      `${filesHave(text.changed)} changed or gone since the scan, so the conditions are today's and the values are the scan's; run \`cppgraph scan\` again`,
    text.isPastLimit && pastLimitWarning(given.searchLimit),
    unreadableWarning(scope, text.unreadable),
  ];
  for (const warning of warnings) if (warning) given.onWarning?.(warning);
  const chosen = given.macro === undefined ? rows : matching(scope, rows, given.macro);
  giveNotice(scope, given, { rowsOn: union(chosen.map(({ name }) => doubts.get(name) ?? NO_TARGETS)) });
  return chosen;
}

function pastLimitWarning(limit = UNREAD_LIMIT): string {
  const size = limit < 1 << 20 ? `${limit} bytes` : `${Math.round(limit / (1 << 20))} MB`;
  return `the files that no unit reads hold over ${size}, so their conditions and definitions are left out; \`cppgraph options --ignore GLOB\` narrows them`;
}

export function optionsIn(
  scope: Scope,
  { ignore, searchLimit = UNREAD_LIMIT }: OptionsOptions,
): OptionsAnswer {
  const isIgnored = ignoring(scope, ignore);
  const text = new ProjectText(scope, (path) => !isIgnored(path), searchLimit);
  // What a name is does not depend on the targets that were asked for.
  const whole = scope.everywhere;
  const names = new NamesRead(macroTexts(whole, text));
  const natures = new Natures(text, names, whole.get(loadFiles));
  const stakes = stakesIn(
    text.files.filter(({ path }) => !isIgnored(path)),
    names,
  );
  for (const name of stakes.keys()) if (natures.isGuard(name)) stakes.delete(name);

  const load = (from: Scope): Map<string, MacroDefinition[]> =>
    groupBy(
      definitionsWhere(from, `n.text IN ${ID_LIST}`)(JSON.stringify([...stakes.keys()])),
      ({ name }) => name,
    );
  const anywhere = load(whole);
  const here = whole === scope ? anywhere : load(scope);
  const doubts = new Map<string, TargetSet>();
  const rows = Array.from(stakes, ([name, { lines, conditions, chief }]): OptionRow => {
    const {
      kind,
      default: body,
      derivedFrom,
      place,
    } = natures.of(name, anywhere.get(name) ?? [], chief.file.isRead);
    const definitions = here.get(name) ?? [];
    const doubtOn = doubtOfValues(scope, name, definitions, anywhere.get(name) ?? []);
    doubts.set(name, doubtOn);
    return {
      name,
      kind,
      default: body,
      values: Object.fromEntries(
        scope.targets.map((target) => [target.name, bodiesOn(definitions, target.bit)]),
      ),
      partlyOn: scope.namesIn(partlyPassedOn(scope, definitions)),
      lines,
      conditions,
      ...(place ?? { file: chief.file.path, line: chief.line }),
      derivedFrom: derivedFrom.filter((other) => stakes.has(other)),
      read: chief.file.isRead,
      certain: doubtOn === NO_TARGETS,
    };
  });
  rows.sort(
    by(
      ({ lines }) => -lines,
      ({ name }) => name,
    ),
  );
  return { rows, doubts, text };
}

/** Gives the different definitions that the project's files and commands have for a name. */
function macroTexts(scope: Scope, text: ProjectText): (name: string) => MacroText[] {
  const flags = groupBy(definitionsWhere(scope, 'd.origin = 1 AND d.params IS NULL')(), ({ name }) => name);
  const lexer = new TextLexer();
  const lexed = ({ body }: MacroDefinition): MacroText => {
    const file = lexer.lex(Buffer.from(`#if ${body}`));
    const [{ start, end }] = file.directives;
    return { parameters: null, body: wordsOf(file, lexer.spellings, start + 2, end) };
  };
  const known = new Map<string, MacroText[]>();
  return (name) =>
    getOrAdd(known, name, () => {
      const lines = new Map(text.definitionsOf(name).map((line) => [spell(line.operands), line]));
      return [
        ...Array.from(lines.values(), ({ parameters, body }) => ({ parameters, body })),
        ...(flags.get(name) ?? []).map(lexed),
      ];
    });
}

function bodiesOn(definitions: readonly MacroDefinition[], target: TargetSet): string[] {
  const made = definitions.filter(({ targets }) => overlaps(targets, target));
  return distinct(made.map((definition) => textOf(definition).trim())).sort();
}

function partlyPassedOn(scope: Scope, definitions: readonly MacroDefinition[]): TargetSet {
  const passedOn = (isFlag: boolean): TargetSet =>
    union(
      definitions
        .filter(({ origin }) => (origin === 'command-line') === isFlag)
        .map(({ targets }) => targets),
    );
  const suspects = passedOn(true) & ~passedOn(false);
  if (suspects === NO_TARGETS) return NO_TARGETS;
  const defining = scope.segmentsAmong(definitionsBySegment(scope, [definitions[0].nameId]).keys());
  return (
    suspects &
    union(scope.units.filter((unit) => defining(unit).length === 0).map(({ target }) => target.bit))
  );
}

function doubtOfValues(
  scope: Scope,
  name: string,
  here: readonly MacroDefinition[],
  anywhere: readonly MacroDefinition[],
): TargetSet {
  const doubt = scope.get(loadDoubt);
  if (doubt.gaps === NO_TARGETS) return NO_TARGETS;
  const undefinedOn = scope.all & ~union(here.map(({ targets }) => targets));
  return union(here.map((each) => doubt.ofDefinition(each))) | doubt.ofUndefined(undefinedOn, name, anywhere);
}

function matching(scope: Scope, rows: readonly OptionRow[], glob: string): OptionRow[] {
  const names = rows.map(({ name }) => name);
  // The shell negates a class with `!`, and SQLite with `^`.
  const found = new Set(
    scope.column<string>(
      'SELECT value FROM json_each(?) WHERE value GLOB ?',
      JSON.stringify(names),
      glob.replaceAll('[!', '[^'),
    ),
  );
  if (found.size > 0) return rows.filter(({ name }) => found.has(name));
  throw new NoMatchError(
    isGlob(glob)
      ? `no option matches ${glob}`
      : `${glob} is no option: no condition of the project reads it, or it is an include guard${didYouMean(glob, names)}`,
  );
}

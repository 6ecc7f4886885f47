import { groupBy } from '../../base/collections.js';
import { getOrAdd } from '../../base/maps.js';
import { didYouMean } from '../../base/nearest.js';
import { ORIGINS } from '../../store/index.js';
import { loadDoubt, noMatch } from './doubt/index.js';
import { loadFiles } from './files.js';
import { ID_LIST, NO_TARGETS, type Scope, type TargetSet, union } from './scope.js';

export type Origin = (typeof ORIGINS)[number];

export interface MacroDefinition {
  readonly id: number;
  readonly nameId: number;
  readonly name: string;
  readonly origin: Origin;
  readonly fileId: number | null;
  readonly file: string | null;
  readonly line: number | null;
  readonly params: string[] | null;
  readonly body: string;
  readonly isGuard: boolean;
  /** The ids of the names in the body. */
  readonly mentions: readonly number[];
  readonly targets: TargetSet;
}

type StoredDefinition = [
  id: number,
  nameId: number,
  name: string,
  origin: number,
  fileId: number | null,
  file: string | null,
  line: number | null,
  params: string | null,
  body: string,
  isGuard: number,
  mentions: string | null,
  targets: string | null,
];

/** Prepares a search for the chosen targets' definitions. The condition may name `d` and its name `n`. */
export function definitionsWhere(
  scope: Scope,
  condition: string,
): (...values: unknown[]) => MacroDefinition[] {
  const statement = scope.store.sql
    .prepare<unknown[], StoredDefinition>(
      `SELECT d.id, d.name_id, n.text, d.origin, d.file_id, f.path, d.line, d.params, d.body, d.is_guard, d.mentions,
              (SELECT group_concat(DISTINCT ts.target_id) FROM segment_definition sd
               CROSS JOIN target_segment ts ON ts.segment_id = sd.segment_id WHERE sd.definition_id = d.id)
       FROM definition d JOIN name n ON n.id = d.name_id LEFT JOIN file f ON f.id = d.file_id
       WHERE ${condition}`,
    )
    .raw();
  return (...values) =>
    statement
      .all(...values)
      .map(([id, nameId, name, origin, fileId, file, line, params, body, isGuard, mentions, targets]) => ({
        id,
        nameId,
        name,
        origin: ORIGINS[origin],
        fileId,
        file,
        line,
        params: params === null ? null : JSON.parse(params),
        body,
        isGuard: isGuard === 1,
        mentions: mentions === null ? [] : JSON.parse(mentions),
        targets: scope.parseSet(targets),
      }))
      .filter(({ targets }) => targets !== NO_TARGETS);
}

export function definitionsOf(scope: Scope, names: readonly MacroName[]): MacroDefinition[] {
  return definitionsWhere(scope, `d.name_id IN ${ID_LIST}`)(JSON.stringify(names.map(({ id }) => id)));
}

/** The same on every scanned target: where the others define a name tells where the chosen ones might. */
export function definitionsAnywhere(
  scope: Scope,
  names: readonly MacroName[],
): Map<string, MacroDefinition[]> {
  return groupBy(definitionsOf(scope.everywhere, names), ({ name }) => name);
}

/** The targets on which the macros may have uses that the scan did not see. */
export function unseenUsesOn(scope: Scope, names: readonly MacroName[]): TargetSet {
  const doubt = scope.get(loadDoubt);
  if (doubt.gaps === NO_TARGETS) return NO_TARGETS;
  const definitions = definitionsAnywhere(scope, names);
  return union(names.map(({ text }) => doubt.ofOtherUses(definitions.get(text) ?? [])));
}

export function isGlob(macro: string): boolean {
  return /[*?[]/.test(macro);
}

/** Every definition of the chosen targets, by id. */
export function loadDefinitions(scope: Scope): Map<number, MacroDefinition> {
  return new Map(definitionsWhere(scope, 'TRUE')().map((definition) => [definition.id, definition]));
}

/** Made by one of the project's own files, or by a `-D`. */
export function isOwnDefinition(scope: Scope, { origin, fileId }: MacroDefinition): boolean {
  return fileId === null ? origin === 'command-line' : scope.get(loadFiles).get(fileId)?.isOwn === true;
}

/** Equal for definitions that expand alike. */
export function textOf({ params, body }: Pick<MacroDefinition, 'params' | 'body'>): string {
  return `${params === null ? '' : `(${params.join(', ')})`} ${body}`;
}

/** The names that some target, chosen or not, defines or reads. */
const MACRO_NAMES = `SELECT n.id, n.text FROM name n
  WHERE (EXISTS (SELECT 1 FROM definition d CROSS JOIN segment_definition sd ON sd.definition_id = d.id
                 CROSS JOIN target_segment ts ON ts.segment_id = sd.segment_id WHERE d.name_id = n.id)
      OR EXISTS (SELECT 1 FROM reference r CROSS JOIN shape_reference sr ON sr.reference_id = r.id
                 CROSS JOIN site s ON s.shape_id = sr.shape_id
                 CROSS JOIN target_segment ts ON ts.segment_id = s.segment_id WHERE r.name_id = n.id))`;

export interface MacroName {
  readonly id: number;
  readonly text: string;
}

export function matchMacros(scope: Scope, glob: string): MacroName[] {
  // The shell negates a class with `!`, and SQLite with `^`.
  return scope.rows<MacroName>(
    `${MACRO_NAMES} AND n.text GLOB ? ORDER BY n.text`,
    glob.replaceAll('[!', '[^'),
  );
}

/** A MACRO argument: a name or a glob. */
export function findMacros(scope: Scope, glob: string): MacroName[] {
  const names = matchMacros(scope, glob);
  if (names.length > 0) return names;
  if (isGlob(glob)) throw noMatch(scope, `no macro matches ${glob}`);
  const known = matchMacros(scope, '*').map(({ text }) => text);
  throw noMatch(scope, `no target defines or tests ${glob}${didYouMean(glob, known)}`);
}

/** The definitions of some names, by the segment that makes them. */
export function definitionsBySegment(scope: Scope, nameIds: Iterable<number>): Map<number, number[]> {
  const bySegment = new Map<number, number[]>();
  for (const [segment, definition] of scope.tuples<[number, number]>(
    `SELECT sd.segment_id, d.id FROM definition d CROSS JOIN segment_definition sd ON sd.definition_id = d.id
     WHERE d.name_id IN ${ID_LIST} ORDER BY d.line`,
    JSON.stringify([...nameIds]),
  ))
    getOrAdd(bySegment, segment, () => []).push(definition);
  return bySegment;
}

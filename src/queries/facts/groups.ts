import { groupBy } from '../../base/collections.js';
import { lastAtMost } from '../../base/int-list.js';
import { getOrAdd } from '../../base/maps.js';
import { GroupState } from '../../preprocessor/index.js';
import { decodeIds } from '../../store/index.js';
import { ID_LIST, NO_TARGETS, type Scope, type TargetSet } from './scope.js';

/** The lines that one `#if`, `#elif` or `#else` controls. They lie between `line` and `endLine`. */
export interface Group {
  readonly id: number;
  readonly file: number;
  readonly line: number;
  /** The first after its directive, which may be spliced over several. */
  readonly bodyLine: number;
  readonly endLine: number;
  /** Of the `#if` that opens its chain. */
  readonly chainLine: number;
  readonly condition: string;
  readonly isGuard: boolean;
  readonly onlyError: boolean;
  /** A group inside a skipped one is not reached. */
  readonly reachedOn: TargetSet;
  readonly takenOn: TargetSet;
}

/** Those that the chosen targets reach, by file and line: in all files, or in one. */
export function loadGroups(scope: Scope, onlyFile?: number): Group[] {
  const targetsOf = (condition: string): string =>
    `(SELECT group_concat(DISTINCT ts.target_id) FROM branch b
      CROSS JOIN target_segment ts ON ts.segment_id = b.segment_id WHERE b.conditional_id = c.id AND ${condition})`;
  return scope
    .tuples<
      [number, number, number, number, number, number, string, number, number, string | null, string | null]
    >(
      `SELECT id, file_id, line, body_line, end_line, chain_line, condition, is_guard, only_error,
              ${targetsOf('TRUE')}, ${targetsOf(`b.state = ${GroupState.Taken}`)}
       FROM conditional c ${onlyFile === undefined ? '' : `WHERE file_id = ${onlyFile}`} ORDER BY file_id, line`,
    )
    .map(([id, file, line, bodyLine, endLine, chainLine, condition, isGuard, onlyError, reached, taken]) => ({
      id,
      file,
      line,
      bodyLine,
      endLine,
      chainLine,
      condition,
      isGuard: isGuard === 1,
      onlyError: onlyError === 1,
      reachedOn: scope.parseSet(reached),
      takenOn: scope.parseSet(taken),
    }))
    .filter(({ reachedOn }) => reachedOn !== NO_TARGETS);
}

export function loadGroupsByFile(scope: Scope): Map<number, Group[]> {
  return groupBy(scope.get(loadGroups), ({ file }) => file);
}

export function holdsLine(group: Pick<Group, 'line' | 'endLine'>, line: number): boolean {
  return group.line < line && line < group.endLine;
}

/** The groups of its chain, from the `#if` to the last. */
export function chainOf(group: Group, inFile: readonly Group[]): Group[] {
  return inFile.filter(({ chainLine }) => chainLine === group.chainLine);
}

/** What became of a group in one segment. */
export interface Branch {
  readonly group: number;
  readonly segment: number;
  readonly state: GroupState;
  /** What its condition read. */
  readonly shape: number | null;
}

/** By segment. */
export function branchesOf(scope: Scope, groups: readonly Group[]): Map<number, Branch[]> {
  const branches = scope.rows<Branch>(
    `SELECT conditional_id AS "group", segment_id AS segment, state, shape_id AS shape
     FROM branch WHERE conditional_id IN ${ID_LIST}`,
    JSON.stringify(groups.map(({ id }) => id)),
  );
  return groupBy(branches, ({ segment }) => segment);
}

/** Gives the lines of a file that hold more than blanks and comments. */
export function loadCodeLines(scope: Scope): (file: number) => Int32Array {
  const statement = scope.store.sql
    .prepare<[number], Uint8Array | null>('SELECT code_lines FROM file WHERE id = ?')
    .pluck();
  const known = new Map<number, Int32Array>();
  return (file) => getOrAdd(known, file, () => decodeIds(statement.get(file) ?? new Uint8Array()));
}

/** The code lines that a group controls. */
export function bodyLines(scope: Scope, { file, bodyLine, endLine }: Group): Int32Array {
  const lines = scope.get(loadCodeLines)(file);
  const before = (line: number): number => lastAtMost(lines, lines.length, line - 1) + 1;
  return lines.subarray(before(bodyLine), before(endLine));
}

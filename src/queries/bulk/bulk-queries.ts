// The questions answer for one macro, line or pair of targets. Asking them about each in turn would take
// hours on a large scan, so these answer for a whole scan at once, by the same rules and from shared loads.

import { decodeSource } from '../../preprocessor/index.js';
import type { Store } from '../../store/index.js';
import { type CheckedFinding, type CheckOptions, findingsIn } from '../check/check.js';
import type { UnreadCounts } from '../coverage/unread-lines.js';
import { giveNotice, loadDoubt } from '../facts/doubt/index.js';
import { type FileFacts, ignoring, loadFiles } from '../facts/files.js';
import { loadDefinitions } from '../facts/macros.js';
import { type QueryOptions, Scope } from '../facts/scope.js';
import { type CostRow, costsIn } from '../includes/cost.js';
import { type UnusedAnswer, type UnusedRow, unusedAnywhere, unusedIn } from '../unused.js';
import { loadScannedFiles } from '../values/declarations/scanned-files.js';
import { loadValues } from '../values/evaluator.js';
import { type BulkOptions, bulkOptions, bulkUnread } from './configurations.js';
import { allDivergences, coverageOf, type FileCoverage, type PairDivergence } from './files.js';
import { type ExplainedGroup, explainedGroups } from './groups.js';
import { allIncludes, type BulkInclude } from './includes.js';
import {
  allMacroEdges,
  type BareDefinition,
  type BulkMacroEdge,
  type ExplainedMacro,
  explainedMacros,
} from './macros.js';
import { loadMasks, type TargetMask } from './masks.js';
import { forEachUse, type UseVisitor } from './uses.js';

export interface BulkUnit {
  file: number;
  on: TargetMask;
  complete: boolean;
}

/**
 * Choose at most `MOST_TARGETS_IN_MASK` targets. A number that names a file is its id, and a `doubtOn` holds
 * the targets on which only incomplete units bear something out.
 */
export class BulkQueries {
  /** The names of the chosen targets, in the order of a mask's bits. */
  readonly targets: string[];
  private readonly scope: Scope;

  constructor(
    readonly store: Store,
    private readonly options: QueryOptions,
  ) {
    this.scope = new Scope(store, options);
    this.targets = this.scope.targets.map(({ name }) => name);
  }

  /** The targets with an incomplete unit or a skipped entry. */
  gapsOn(): TargetMask {
    return this.scope.get(loadMasks)(this.scope.get(loadDoubt).gaps);
  }

  /** Tells the listeners among the options that answers for those targets may be short. */
  giveNoticeOfGaps(): void {
    giveNotice(this.scope, this.options, { shortOn: this.scope.get(loadDoubt).gaps });
  }

  /** As `check` gives them, from the facts that are loaded already. */
  findings(options: CheckOptions): CheckedFinding[] {
    return findingsIn(this.scope, { ...this.options, ...options });
  }

  costs(): CostRow[] {
    return costsIn(this.scope);
  }

  units(): BulkUnit[] {
    const mask = this.scope.get(loadMasks);
    return this.scope.units.map(({ file, target, complete }) => ({ file, on: mask(target.bit), complete }));
  }

  /** The globs are relative to the root. With none to include, every file is included. */
  files(include: readonly string[], exclude: readonly string[]): FileFacts[] {
    const isKept = this.keeping(include, exclude);
    return [...this.scope.get(loadFiles).values()].filter(({ path }) => isKept(path));
  }

  keeping(include: readonly string[], exclude: readonly string[]): (path: string) => boolean {
    const [isIncluded, isExcluded] = [ignoring(this.scope, include), ignoring(this.scope, exclude)];
    return (path) => (include.length === 0 || isIncluded(path)) && !isExcluded(path);
  }

  /** The project's files that none of the chosen targets reads, with their lines of code. */
  unread(include: readonly string[], exclude: readonly string[]): UnreadCounts {
    return bulkUnread(this.scope, this.keeping(include, exclude));
  }

  /** @param ignore globs of the files whose conditions do not count */
  optionsAndConditions(ignore: readonly string[]): BulkOptions {
    return bulkOptions(this.scope, ignore);
  }

  coverageOf(file: FileFacts): FileCoverage {
    return coverageOf(this.scope, file);
  }

  divergences(): PairDivergence[] {
    return allDivergences(this.scope);
  }

  /** Null if the file has changed since the scan. */
  textOf(file: FileFacts): string | null {
    const bytes = this.scope.get(loadScannedFiles).bytes(file.id);
    return bytes && decodeSource(bytes, null).toString();
  }

  groups(files: readonly FileFacts[]): Map<number, ExplainedGroup[]> {
    return explainedGroups(this.scope, files);
  }

  includes(): BulkInclude[] {
    return allIncludes(this.scope);
  }

  definitions(): Iterable<BareDefinition> {
    return this.scope.get(loadDefinitions).values();
  }

  macros(names: readonly string[]): ExplainedMacro[] {
    const macros = explainedMacros(this.scope, names);
    this.scope.get(loadValues).warnOfChangedSources(this.options);
    return macros;
  }

  /** @param leftOut globs of the files that are public or ignored */
  unused(leftOut: readonly string[]): UnusedAnswer {
    return unusedIn(this.scope, { ignore: leftOut });
  }

  /** Also those that are `partial`, and those in files that are left out. */
  verdicts(): UnusedRow[] {
    return unusedAnywhere(this.scope);
  }

  macroEdges(): BulkMacroEdge[] {
    return allMacroEdges(this.scope);
  }

  forEachUse(visit: UseVisitor): void {
    forEachUse(this.scope, visit);
  }
}

import { by } from '../../base/collections.js';
import { InputError } from '../../base/errors.js';
import { didYouMean } from '../../base/nearest.js';
import { counted, plural } from '../../base/plural.js';
import type { RuleLevel } from '../../compile-db/index.js';
import type { Store } from '../../store/index.js';
import { giveNotice, loadDoubt } from '../facts/doubt/index.js';
import { ignoring } from '../facts/files.js';
import { NO_TARGETS, overlaps, type QueryOptions, Scope } from '../facts/scope.js';
import { loadSources } from '../facts/sources.js';
import { fingerprintOf, type Occurrence, oneForEachCause } from './causes.js';
import { IgnoreComments } from './ignore-comments.js';
import { describeExcused, type Excused, excuseFor } from './retargeting.js';
import { conflictingDefinition } from './rules/conflicting-definition.js';
import { deadRegion } from './rules/dead-region.js';
import { guard } from './rules/guard.js';
import { impossibleRegion } from './rules/impossible-region.js';
import { includeCycle } from './rules/include-cycle.js';
import { inconsistentHeader } from './rules/inconsistent-header/index.js';
import { missingInclude } from './rules/missing-include.js';
import { type Fault, isOwn, isOwnSystemHeader, pathOf, type Rule } from './rules/rule.js';
import { shadowedHeader } from './rules/shadowed-header.js';
import { testedBeforeDefined } from './rules/tested-before-defined.js';
import { undefinedInCondition } from './rules/undefined-in-condition.js';
import { unusedMacro } from './rules/unused.js';
import { unusedFlag } from './rules/unused-flag.js';

export interface Finding {
  rule: string;
  level: Exclude<RuleLevel, 'off'>;
  /** The macro at fault, or else the header. */
  name: string;
  file: string;
  /** Null for a fault in the command of the unit `file`. */
  line: number | null;
  targets: string[];
  message: string;
  /** Stays the same when lines move. */
  fingerprint: string;
  certain?: boolean;
  /** Only where its cause shows in several places: all of them, its own first. */
  places?: FindingPlace[];
}

export interface FindingPlace {
  name: string;
  file: string;
  line: number | null;
  /** Accepts this place alone in a baseline. */
  fingerprint: string;
}

export interface CheckedFinding extends Finding {
  /** False where a missing header, an error or a skipped entry could have caused it. */
  certain: boolean;
}

export interface CheckOptions extends QueryOptions {
  /** Run these rules and no other, even if they are off. */
  only?: readonly string[];
  rules?: Readonly<Record<string, RuleLevel>>;
  /** Globs, relative to the root, of the files to leave out. */
  ignore?: readonly string[];
  /** The same, for the headers whose macros `unused-macro` leaves to other people's code. */
  public?: readonly string[];
  /** The fingerprints of the findings to leave out. */
  baseline?: readonly string[];
  /** Also the findings in the project's own headers that are only read as system headers. */
  system?: boolean;
  /** Hears, in place of `onWarning`, how many findings were left out: once for retargeting, once for `system`. */
  onLeftOut?: (message: string) => void;
}

const ALL_RULES: readonly Rule[] = [
  unusedMacro,
  unusedFlag,
  testedBeforeDefined,
  inconsistentHeader,
  conflictingDefinition,
  undefinedInCondition,
  impossibleRegion,
  deadRegion,
  includeCycle,
  missingInclude,
  guard,
  shadowedHeader,
];

/** Each with its default level. */
export const RULES: readonly Omit<Rule, 'find' | 'isFatal'>[] = ALL_RULES;

/** The faults in the project's own files, by place. Every target is weighed; `targets` picks the findings. */
export function check(store: Store, options: CheckOptions = {}): CheckedFinding[] {
  return findingsIn(new Scope(store, options), options);
}

export function findingsIn(chosen: Scope, options: CheckOptions): CheckedFinding[] {
  const scope = chosen.everywhere;
  const excused: Excused[] = [];
  const isIgnored = ignoring(scope, options.ignore);
  const comments = new IgnoreComments(scope.get(loadSources));
  const known = new Set(options.baseline);

  let inSystemHeaders = 0;

  const findings = chosenRules(options).flatMap(([rule, level]) => {
    const faults = rule
      .find(scope, options)
      .filter(
        ({ file, line }) =>
          isOwn(scope, file) && !isIgnored(pathOf(scope, file)) && !comments.silences(rule.id, file, line),
      );
    const all: Occurrence[] = [];
    const shown: Occurrence[] = [];
    for (const [fault, fingerprint] of withFingerprints(scope, rule, faults)) {
      const { name, file, line, targets, confirmedOn, openOn = NO_TARGETS, message } = fault;
      if (known.has(fingerprint) || !overlaps(targets, chosen.all)) continue;
      const excuse = excuseFor(scope, fault);
      if (excuse !== null) {
        excused.push({ excuse, targets });
        continue;
      }
      const finding = {
        rule: rule.id,
        level,
        name,
        file: pathOf(scope, file),
        line,
        targets: scope.namesIn(targets),
        message,
        fingerprint,
        certain: confirmedOn !== NO_TARGETS && openOn === NO_TARGETS,
      };
      all.push({ ...fault, finding });
      if (options.system || rule.isFatal || !isOwnSystemHeader(scope, file))
        shown.push({ ...fault, finding });
    }
    const [withSystem, reported] = [all, shown].map((occurrences) =>
      oneForEachCause(occurrences, scope.namesIn(scope.all)).filter(
        ({ fingerprint }) => !known.has(fingerprint),
      ),
    );
    inSystemHeaders += Math.max(0, withSystem.length - reported.length);
    return reported;
  });

  const { changed } = scope.get(loadSources);
  if (changed.length > 0) {
    const files = `${changed[0]} ${plural(changed.length, 'has', `and ${changed.length - 1} more have`)}`;
    options.onWarning?.(
      `${files} changed since the scan, so findings may be stale or missed; run \`cppgraph scan\` again`,
    );
  }
  const onLeftOut = options.onLeftOut ?? options.onWarning;
  if (excused.length > 0) onLeftOut?.(describeExcused(scope, excused));
  if (inSystemHeaders > 0)
    onLeftOut?.(
      `left out ${counted(inSystemHeaders, 'finding')} in the project's own headers that are read as system headers, as under -isystem; \`cppgraph check --system\` shows ${plural(inSystemHeaders, 'it', 'them')}`,
    );
  // Every rule weighs all the targets, so a gap on any of them can put a finding in doubt.
  const { gaps } = scope.get(loadDoubt);
  const rowsOn = findings.every(({ certain }) => certain) ? NO_TARGETS : gaps;
  giveNotice(scope, options, { rowsOn, shortOn: gaps & chosen.all });
  return findings.sort(
    by(
      (finding) => finding.file,
      (finding) => finding.line,
      (finding) => finding.rule,
      (finding) => finding.name,
    ),
  );
}

/** Faults that are alike are told apart by their order in the file. */
function withFingerprints(scope: Scope, rule: Rule, faults: Fault[]): [Fault, string][] {
  const repeats = new Map<string, number>();
  return faults.sort(by(({ line }) => line)).map((fault) => {
    const { name, file, line, detail } = fault;
    // A flag is the same fault whichever unit has it first.
    const identity = JSON.stringify([rule.id, name, line === null ? null : pathOf(scope, file), detail]);
    repeats.set(identity, (repeats.get(identity) ?? 0) + 1);
    return [fault, fingerprintOf(`${identity}${repeats.get(identity)}`)];
  });
}

function chosenRules({ only = [], rules = {} }: CheckOptions): [Rule, Finding['level']][] {
  const ids = ALL_RULES.map(({ id }) => id);
  for (const id of [...only, ...Object.keys(rules)]) {
    if (!ids.includes(id))
      throw new InputError(
        `there is no rule ${id}${didYouMean(id, ids) || `; the rules are ${ids.join(', ')}`}`,
      );
  }
  return ALL_RULES.flatMap((rule): [Rule, Finding['level']][] => {
    const level = rules[rule.id] ?? rule.level;
    const isOn = only.length > 0 ? only.includes(rule.id) : level !== 'off';
    return isOn ? [[rule, level === 'off' ? 'warning' : level]] : [];
  });
}

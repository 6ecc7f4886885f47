import { by } from '../base/collections.js';
import { getOrAdd } from '../base/maps.js';
import { loadIncludes } from '../queries/facts/includes.js';
import type { CostRow } from '../queries/index.js';
import { linesByTargets } from '../queries/report/all-groups.js';
import { cyclicIncludes } from '../queries/report/cyclic-includes.js';
import type { Include, ReportFile } from './format.js';
import type { Selection } from './selection.js';

/** Without their costs and sources. */
export function gatherFiles(selection: Selection): ReportFile[] {
  const { scope, narrow, targets } = selection;
  const files = selection.files.map(
    (file): ReportFile => ({
      path: file.path,
      place: file.isOwn ? 'project' : file.isSystem ? 'system' : 'outside',
      on: narrow(file.targets),
      unitOn: 0,
      incompleteOn: 0,
      size: file.size,
      costs: targets.map(() => null),
      lines: file.isOwn ? [...linesByTargets(scope, file)].map(([on, count]) => [narrow(on), count]) : [],
      source: 'omitted',
    }),
  );
  for (const { file, target, complete } of scope.units) {
    const index = selection.file(file);
    if (index === undefined) continue;
    files[index].unitOn |= narrow(target.bit);
    if (!complete) files[index].incompleteOn |= narrow(target.bit);
  }
  return files;
}

export function addCosts(selection: Selection, files: ReportFile[], rows: CostRow[]): void {
  for (const { target, file, units, expandedSize, addedSize } of rows) {
    const index = selection.file(file);
    if (index !== undefined)
      files[index].costs[selection.targets.indexOf(target)] = { units, expandedSize, addedSize };
  }
}

/** Those that find a file, with both ends in the report. */
export function gatherIncludes(selection: Selection): Include[] {
  const { scope, narrow } = selection;
  const cyclicOn = cyclicIncludes(scope);
  const includes = new Map<string, Include>();
  for (const { id, file, line, included, targets } of scope.get(loadIncludes).values()) {
    const [from, to] = [selection.file(file), selection.file(included)];
    if (from === undefined || to === undefined) continue;
    const include = getOrAdd(includes, `${from} ${line} ${to}`, (): Include => ({ from, to, line, on: 0 }));
    include.on |= narrow(targets);
    if (cyclicOn[id]) include.cycleOn = (include.cycleOn ?? 0) | narrow(cyclicOn[id]);
  }
  return [...includes.values()].sort(
    by(
      ({ from }) => from,
      ({ line }) => line,
      ({ to }) => to,
    ),
  );
}

// The scan stops each search at its first match, so this rule looks at the disk for the later ones.

import { by, distinct } from '../../base/collections.js';
import { getOrAdd } from '../../base/maps.js';
import { Workspace } from '../../preprocessor/index.js';
import { diskPath, IncludeKind, isInRoot, storedPath } from '../../store/index.js';
import { type Include, loadIncludes, loadUnitGraphs, quotedSpelling } from '../facts/includes.js';
import type { Scope, TargetSet, Unit } from '../facts/scope.js';
import { isOwn, merged, pathOf, type Rule } from './rule.js';

interface Shadowing {
  include: Include;
  winner: string;
  hidden: string[];
  targets: TargetSet;
}

export const shadowedHeader: Rule = {
  id: 'shadowed-header',
  level: 'warning',
  summary: 'One spelling that matches several files on the search path',
  find(scope) {
    const shadowings = findShadowings(scope).sort(
      by(
        ({ include }) => pathOf(scope, include.file),
        ({ include }) => include.line,
      ),
    );
    return merged(shadowings, ({ include, winner }) => `${include.spelling}\0${winner}`).map(
      ({ include, winner, hidden, targets }) => ({
        name: include.spelling,
        file: include.file,
        line: include.line,
        targets,
        message: `${quotedSpelling(include)} finds ${winner}, which hides ${hidden.join(' and ')}`,
        detail: isInRoot(winner) ? winner : '',
      }),
    );
  },
};

function findShadowings(scope: Scope): Shadowing[] {
  const { root } = scope.store;
  const { headers } = new Workspace();
  const includes = scope.get(loadIncludes);
  const shadowings: Shadowing[] = [];
  /** By target, the winners that have been weighed, each with what it hides. */
  const wrappers = new Map<string, boolean>();
  /** By target and search path, the includes that have been looked at. */
  const done = new Map<string, Set<number>>();
  for (const unit of scope.units) {
    const { directory, search } = scope.store.unitConfiguration(unit.id).options;
    const { folders, angledStart } = headers.searchPath(directory, search);
    const seen = getOrAdd(done, JSON.stringify([unit.target.id, directory, search]), () => new Set());
    for (const id of scope.get(loadUnitGraphs).includesOf(unit).slice()) {
      if (seen.has(id)) continue;
      seen.add(id);
      const include = includes.get(id);
      if (!include?.included || include.kind === IncludeKind.IncludeNext || include.line === null) continue;
      const name = headers.name(include.spelling, include.angled);
      if (name.isAbsolute || !isOwn(scope, include.file)) continue;
      const winner = pathOf(scope, include.included);
      const others = folders.slice(include.angled ? angledStart : 0).flatMap((folder) => {
        const header = folder.find(name)?.header;
        if (!header || header.source.path === diskPath(root, winner)) return [];
        // The compiler's headers and the C library's hide one another by design.
        return header.inSystemFolder && !isOwn(scope, include.included) && include.isSystem
          ? []
          : storedPath(root, header.source.path);
      });
      if (others.length === 0) continue;
      const { included } = include;
      const key = JSON.stringify([unit.target.id, winner, others]);
      if (!getOrAdd(wrappers, key, () => wraps(scope, unit, included, others)))
        shadowings.push({ include, winner, hidden: distinct(others), targets: unit.target.bit });
    }
  }
  return shadowings;
}

/** A wrapper goes on to the header that it hides, by `#include_next` or by another spelling. */
function wraps(scope: Scope, unit: Unit, winner: number, hidden: string[]): boolean {
  const graph = scope.get(loadUnitGraphs).of(unit);
  return graph.forward
    .postorder(graph.find(winner))
    .some((node) => hidden.includes(pathOf(scope, graph.keys.items[node])));
}

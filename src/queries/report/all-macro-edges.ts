import { groupBy } from '../../base/collections.js';
import { loadDefinitions } from '../facts/macros.js';
import type { Scope } from '../facts/scope.js';

export interface MacroEdgeRow {
  from: string;
  to: string;
  targets: string[];
  /** No body of `from` holds the name as such. */
  pasted: boolean;
}

/** The view `macro_edges` for the chosen targets, with those that agree folded into one row. */
export function allMacroEdges(scope: Scope): MacroEdgeRow[] {
  const byName = groupBy(scope.get(loadDefinitions).values(), ({ name }) => name);
  return scope
    .tuples<[string, string, string]>(
      `SELECT name, refers_to, json_group_array(target) FROM macro_edges
       WHERE target IN (SELECT value FROM json_each(?)) GROUP BY name, refers_to`,
      JSON.stringify(scope.namesIn(scope.all)),
    )
    .map(([from, to, targets]) => {
      const wanted = byName.get(to)?.[0].nameId ?? 0;
      const pasted = !byName.get(from)?.some(({ mentions }) => mentions.includes(wanted));
      return { from, to, targets: JSON.parse(targets), pasted };
    });
}

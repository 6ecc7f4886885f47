import { by } from '../base/collections.js';
import type { Store } from '../store/index.js';
import { definitionsWhere, findMacros, type MacroDefinition, type Origin } from './facts/macros.js';
import { ID_LIST, overlaps, type QueryOptions, Scope } from './facts/scope.js';
import { Values } from './values/evaluator.js';

export interface DefinitionRow {
  target: string;
  name: string;
  origin: Origin;
  /** Both null unless the origin is `source`. */
  file: string | null;
  line: number | null;
  /** Null for an object-like macro. */
  params: string[] | null;
  body: string;
  /** In decimal, where the body expands to one integer constant on this target. */
  value: string | null;
}

/** Which targets define the macros that match a name or glob, where, and as what. */
export function defines(store: Store, macro: string, options?: QueryOptions): DefinitionRow[] {
  const scope = new Scope(store, options);
  const ids = findMacros(scope, macro).map(({ id }) => id);
  return definitionRows(
    scope,
    new Values(scope),
    definitionsWhere(scope, `d.name_id IN ${ID_LIST}`)(JSON.stringify(ids)),
  );
}

/** By name, then target, then place. */
export function definitionRows(
  scope: Scope,
  values: Values,
  definitions: MacroDefinition[],
): DefinitionRow[] {
  const sorted = definitions.toSorted(
    by(
      ({ file }) => file,
      ({ line }) => line,
      ({ body }) => body,
    ),
  );
  const rows = scope.targets.flatMap((target) =>
    sorted
      .filter(({ targets }) => overlaps(targets, target.bit))
      .map((definition): DefinitionRow => {
        const { name, origin, file, line, params, body } = definition;
        return {
          target: target.name,
          name,
          origin,
          file,
          line,
          params,
          body,
          value: values.of(definition, target),
        };
      }),
  );
  return rows.sort(by(({ name }) => name));
}

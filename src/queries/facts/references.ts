import { getOrAdd } from '../../base/maps.js';
import { UseKind } from '../../preprocessor/index.js';
import { decodeIds } from '../../store/index.js';
import { ID_LIST, NO_TARGETS, type Scope, type TargetSet } from './scope.js';

/** A use without its place. */
export interface Reference {
  readonly id: number;
  readonly nameId: number;
  readonly name: string;
  readonly kind: UseKind;
  readonly definition: number | null;
  readonly targets: TargetSet;
}

/** Those that the chosen targets make, by id. */
export function loadReferences(scope: Scope): Map<number, Reference> {
  const shapes = scope.setsById(
    `SELECT h.id, t.id FROM shape h CROSS JOIN target t
     WHERE EXISTS (SELECT 1 FROM site s
                   CROSS JOIN target_segment ts ON ts.segment_id = s.segment_id AND ts.target_id = t.id
                   WHERE s.shape_id = h.id)`,
  );
  const references = new Map<number, Reference>();
  for (const [id, nameId, name, kind, definition, shapeIds] of scope.tuples<
    [number, number, string, UseKind, number | null, string]
  >(
    `SELECT r.id, r.name_id, n.text, r.kind, r.definition_id,
            (SELECT json_group_array(shape_id) FROM shape_reference WHERE reference_id = r.id)
     FROM reference r CROSS JOIN name n ON n.id = r.name_id`,
  )) {
    let targets = NO_TARGETS;
    for (const shape of JSON.parse(shapeIds)) targets |= shapes[shape] ?? NO_TARGETS;
    if (targets !== NO_TARGETS) references.set(id, { id, nameId, name, kind, definition, targets });
  }
  return references;
}

export function isExpansion({ kind }: Reference): boolean {
  return kind === UseKind.Expand || kind === UseKind.Nested;
}

export function countsAsUse(reference: Reference): boolean {
  return isExpansion(reference) || reference.kind === UseKind.Test;
}

/** Gives the ids of the references in a shape, in the order in which they came. */
export function loadShapes(scope: Scope): (shape: number | null) => readonly number[] {
  const statement = scope.store.sql
    .prepare<[number], Uint8Array>('SELECT reference_ids FROM shape WHERE id = ?')
    .pluck();
  const known = new Map<number, number[]>();
  return (shape) =>
    shape === null
      ? []
      : getOrAdd(known, shape, () => [...decodeIds(statement.get(shape) ?? new Uint8Array())]);
}

/** A place where a reference is made, in one segment. */
export interface Site {
  readonly reference: number;
  readonly segment: number;
  readonly file: number;
  readonly line: number;
  readonly targets: TargetSet;
}

export function sitesOf(scope: Scope, references: readonly Reference[]): Site[] {
  const segments = scope.get(loadSegmentTargets);
  return scope
    .tuples<[number, number, number, number]>(
      `SELECT DISTINCT sr.reference_id, s.segment_id, g.file_id, s.line FROM shape_reference sr
       CROSS JOIN site s ON s.shape_id = sr.shape_id CROSS JOIN segment g ON g.id = s.segment_id
       WHERE sr.reference_id IN ${ID_LIST}`,
      JSON.stringify(references.map(({ id }) => id)),
    )
    .flatMap(([reference, segment, file, line]) => {
      const targets = segments[segment];
      return targets === undefined ? [] : { reference, segment, file, line, targets };
    });
}

export function loadSegmentTargets(scope: Scope): (TargetSet | undefined)[] {
  return scope.setsById('SELECT segment_id, target_id FROM target_segment');
}

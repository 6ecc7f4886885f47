// What a rescan asks of the stored facts, to know what some headers did without reading them.

import type { Statement } from 'better-sqlite3';
import { getOrAdd } from '../../base/maps.js';
import { UseKind } from '../../preprocessor/index.js';
import type { IncludeKind } from '../model/facts.js';
import type { Sqlite } from '../sqlite.js';

/** In columns, since a name may have thousands. A change with the file 0 is an `#undef`, and any other a `#define`. */
export type MacroChanges = [segments: number[], lines: number[], files: number[]];

const CHANGES = `
  SELECT json_array(json_group_array(segment_id), json_group_array(line), json_group_array(file_id)) FROM (
    SELECT sd.segment_id, d.line, d.file_id
    FROM name n CROSS JOIN definition d ON d.name_id = n.id CROSS JOIN segment_definition sd ON sd.definition_id = d.id
    WHERE n.text = ? AND d.file_id NOT NULL
    UNION ALL
    SELECT s.segment_id, s.line, 0
    FROM name n CROSS JOIN reference r ON r.name_id = n.id
    CROSS JOIN shape_reference sr ON sr.reference_id = r.id CROSS JOIN site s ON s.shape_id = sr.shape_id
    WHERE n.text = ? AND r.kind = ${UseKind.Undef})`;

export class StoredMacros {
  private readonly changes: Statement<[string, string], string>;
  private readonly inclusions: Statement<[number], [include: number, isSystem: number]>;
  private readonly requests: Statement<[number, IncludeKind, string, number], number>;
  private readonly paths: Statement<[number], string>;
  private readonly known = new Map<string, MacroChanges>();

  constructor(sql: Sqlite) {
    this.changes = sql.prepare<[string, string], string>(CHANGES).pluck();
    this.inclusions = sql
      .prepare<[number], [number, number]>('SELECT id, is_system FROM include WHERE included_id = ?')
      .raw();
    this.requests = sql.prepare(
      'SELECT 1 FROM include WHERE id = ? AND kind = ? AND spelling = ? AND angled = ?',
    );
    this.paths = sql.prepare<[number], string>('SELECT path FROM file WHERE id = ?').pluck();
  }

  /** All that files do to a name, in any unit. The compiler and the command line are not heard. */
  changesOf(name: string): MacroChanges {
    return getOrAdd(this.known, name, () => JSON.parse(this.changes.get(name, name) as string));
  }

  /** Whether a stored include was written so. */
  isInclude(id: number, kind: IncludeKind, spelling: string, angled: boolean): boolean {
    return this.requests.get(id, kind, spelling, Number(angled)) !== undefined;
  }

  pathOf(file: number): string {
    return this.paths.get(file) ?? '';
  }

  /** Whether some includes read the file as a system header: one answer, or both. */
  isSystem(file: number, includes: Int32Array): Set<boolean> {
    const own = this.inclusions.all(file).filter(([id]) => includes.includes(id));
    return new Set(own.map(([, isSystem]) => isSystem === 1));
  }
}

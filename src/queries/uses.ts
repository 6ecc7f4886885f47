import { by } from '../base/collections.js';
import type { Store, USE_KINDS } from '../store/index.js';
import { findMacros } from './facts/macros.js';
import { type QueryOptions, Scope } from './facts/scope.js';

/** A row of the view `uses`. */
export interface UseRow {
  target: string;
  name: string;
  kind: (typeof USE_KINDS)[number];
  file: string;
  line: number;
  col: number;
  /** The macro whose body gave the name. */
  via: string | null;
  /** Null where the name was not defined. */
  def_file: string | null;
  def_line: number | null;
}

export interface UsesOptions extends QueryOptions {
  /** Default: all. */
  kinds?: readonly UseRow['kind'][];
}

/** Every use of the macros that match a name or glob, by name and place. */
export function uses(store: Store, macro: string, options: UsesOptions = {}): UseRow[] {
  const scope = new Scope(store, options);
  const ranks = new Map(scope.targets.map(({ name }, index) => [name, index]));
  const statement = store.sql.prepare<[string], UseRow>('SELECT * FROM uses WHERE name = ?');
  const order = by<UseRow>(
    (use) => use.file,
    (use) => use.line,
    (use) => use.col,
    (use) => ranks.get(use.target) ?? null,
    (use) => use.kind,
    (use) => use.via,
    (use) => use.def_file,
    (use) => use.def_line,
  );
  return findMacros(scope, macro).flatMap(({ text }) =>
    statement
      .all(text)
      .filter(({ target, kind }) => ranks.has(target) && (options.kinds?.includes(kind) ?? true))
      .sort(order),
  );
}

// The two sides of a comparison: two targets of one scan, or a target in each of two scans.

import type { Store } from '../../store/index.js';
import { type FileFacts, loadFiles } from './files.js';
import { overlaps, Scope, type Target } from './scope.js';

export interface CompareOptions {
  /** Compare system headers, files outside the root and predefined macros too. */
  system?: boolean;
  /** An older scan, in which the first target is sought. */
  base?: Store;
}

export interface Side {
  readonly scope: Scope;
  readonly target: Target;
  /** By id, the files that the target reads and that are compared. */
  readonly files: Map<number, FileFacts>;
}

export function sidesOf(store: Store, a: string, b: string, { system, base }: CompareOptions): [Side, Side] {
  const scope = new Scope(store);
  const side = (scope: Scope, name: string): Side => {
    const target = scope.target(name);
    const files = [...scope.get(loadFiles)].filter(
      ([, file]) => overlaps(file.targets, target.bit) && (system || file.isOwn),
    );
    return { scope, target, files: new Map(files) };
  };
  return [side(base === undefined ? scope : new Scope(base), a), side(scope, b)];
}

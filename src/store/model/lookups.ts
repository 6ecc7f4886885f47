// What the searches for headers found in each folder, so that a rescan can tell when one would end otherwise.

import type { Sqlite } from '../sqlite.js';

/** The outcomes of looking a name up. Any other is `>` and where the name leads, if anywhere. */
export const ABSENT = '';
export const PLAIN_FILE = '=';
/** Two looks at one name disagreed. */
export const TORN = '?';

export interface FolderLookups {
  /** The folder's own stamp, which vouches for the names that are absent or plain files. */
  stamp: string | null;
  real: string | null;
  outcomes: Map<string, string>;
}

/** By folder, spelled as it was searched. */
export type Lookups = Map<string, FolderLookups>;

/** A link can lead elsewhere while its folder stays the same. */
export function isVolatile(outcome: string): boolean {
  return outcome !== ABSENT && outcome !== PLAIN_FILE;
}

export function addLookups(into: Lookups, more: Lookups): void {
  for (const [path, folder] of more) {
    const known = into.get(path);
    if (known === undefined) {
      into.set(path, folder);
      continue;
    }
    if (known.stamp !== folder.stamp) known.stamp = null;
    for (const [name, outcome] of folder.outcomes) {
      const agrees = (known.outcomes.get(name) ?? outcome) === outcome && known.real === folder.real;
      known.outcomes.set(name, agrees ? outcome : TORN);
    }
  }
}

function covers(known: FolderLookups, { stamp, real, outcomes }: FolderLookups): boolean {
  if (known.stamp !== stamp || known.real !== real) return false;
  return [...outcomes].every(([name, outcome]) => known.outcomes.get(name) === outcome);
}

export interface FolderRow {
  path: string;
  stamp: string | null;
  real: string | null;
  volatile: string;
}

export class LookupTable {
  constructor(private readonly sql: Sqlite) {}

  /** Without the long lists of names, which only a changed folder needs. */
  folders(): FolderRow[] {
    return this.sql.prepare<[], FolderRow>('SELECT path, stamp, real, volatile FROM folder').all();
  }

  read(path: string): FolderLookups | undefined {
    const row = this.sql
      .prepare<[string], FolderRow & { absent: string; plain: string }>('SELECT * FROM folder WHERE path = ?')
      .get(path);
    if (row === undefined) return undefined;
    const outcomes = new Map<string, string>(JSON.parse(row.volatile));
    for (const name of row.absent.split('/')) if (name !== '') outcomes.set(name, ABSENT);
    for (const name of row.plain.split('/')) if (name !== '') outcomes.set(name, PLAIN_FILE);
    return { stamp: row.stamp, real: row.real, outcomes };
  }

  write(lookups: Lookups): void {
    const replace = this.sql.prepare('INSERT OR REPLACE INTO folder VALUES (?, ?, ?, ?, ?, ?)');
    for (const [path, { stamp, real, outcomes }] of lookups) {
      const entries = [...outcomes];
      const namesWith = (wanted: string): string =>
        entries
          .filter((entry) => entry[1] === wanted)
          .map((entry) => entry[0])
          .join('/');
      const volatile = JSON.stringify(entries.filter(([, outcome]) => isVolatile(outcome)));
      replace.run(path, stamp, real, volatile, namesWith(ABSENT), namesWith(PLAIN_FILE));
    }
  }

  /** Adds to what is stored. */
  extend(more: Lookups): void {
    const merged: Lookups = new Map();
    const added: Lookups = new Map();
    for (const [path, folder] of more) {
      const stored = this.read(path);
      if (stored !== undefined && covers(stored, folder)) continue;
      if (stored !== undefined) merged.set(path, stored);
      added.set(path, folder);
    }
    addLookups(merged, added);
    this.write(merged);
  }
}

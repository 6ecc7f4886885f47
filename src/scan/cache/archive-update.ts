// Writes an archive anew, with more in it. What it had keeps its ids, so those blocks are only copied.

import { packFile, type Spelling, Spellings } from '../../preprocessor/index.js';
import { FactCopier, Facts } from '../../store/index.js';
import { cacheLimit, removeEntry } from '../../toolchain/index.js';
import { codeLinesOf } from '../record/code-lines.js';
import { type Archive, type Original, type Written, writeArchive, written } from './archive.js';
import { type CachedHeader, NO_RECORDINGS } from './cached-header.js';
import { type Renumbering, withMore } from './packed-recordings.js';

/** Of the cache's limit, so that the archives of several compilers fit. */
const SHARE_OF_ONE = 1 / 4;

export interface Addition {
  readonly name: string;
  readonly header: CachedHeader;
  readonly original: Original;
}

/**
 * @param used how many of its headers the scan had a use for
 * @param spellings and `facts` are the thread's
 */
export function extendArchive(
  archive: Archive,
  additions: readonly Addition[],
  used: number,
  spellings: Spellings,
  facts: Facts,
): void {
  const { head, key } = archive;
  let room = cacheLimit() * SHARE_OF_ONE - (head === null ? 0 : archive.size);
  if (room <= 0) {
    // It is full of what is no longer wanted, so the next scan starts a new one.
    if (head !== null && used < head.entries.size / 2) removeEntry(key);
    return;
  }
  const headers = new Map<string, Written>();
  for (const [name, entry] of head?.entries ?? [])
    headers.set(name, { ...entry, bytes: archive.bytesOf(entry) });
  // Windows replaces no file that is open.
  archive.close();

  const into = { spellings: new Spellings(head?.spellings), facts: new Facts(head?.facts) };
  const ids = renumbering({ spellings, facts }, into);
  let isChanged = false;
  for (const { name, header, original } of additions) {
    const file = room > 0 ? packFile(header.file, ids.spelling) : null;
    if (file === null) continue;
    const added = { list: header.added, names: header.addedNames.items };
    const block = written(original, {
      file,
      codeLines: codeLinesOf(header.file),
      recordings: withMore(header.stored ?? NO_RECORDINGS, added, ids),
    });
    room -= block.bytes.length - (headers.get(name)?.bytes.length ?? 0);
    headers.set(name, block);
    isChanged = true;
  }
  if (isChanged)
    writeArchive(key, { spellings: into.spellings.arrays(), facts: into.facts.arrays() }, headers);
}

type Side = { readonly spellings: Spellings; readonly facts: Facts };

function renumbering(from: Side, into: Side): Renumbering {
  const { pool, starts } = from.spellings;
  const shared = into.spellings.count;
  const spellingIds = new Int32Array(from.spellings.count);
  const copier = new FactCopier(from.facts.arrays(), into.facts);
  const [definitions, segments] = [copier.table('definition'), copier.table('segment')];
  return {
    spelling(id: Spelling): Spelling {
      if (id < shared) return id;
      spellingIds[id] ||= into.spellings.intern(pool.bytes, starts.items[id], starts.items[id + 1]);
      return spellingIds[id];
    },
    definition: (id) => definitions.idOf(id),
    segment: (id) => segments.idOf(id),
  };
}

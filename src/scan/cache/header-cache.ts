// Every scan on a machine reads much the same system headers, in code that V8 has yet to compile. So the user's
// cache keeps their tokens and their recordings. It keeps nothing of a project: no file of its own, and no recording
// that has read a macro of its files or its commands.
//
// A header is taken from it only if its bytes are the same, and a recording only if all that it read holds.

import { getOrAdd } from '../../base/maps.js';
import { stampOf, statOrNothing } from '../../base/stamp.js';
import type {
  Dialect,
  Frame,
  LexedFile,
  PackedFile,
  Preprocessor,
  SourceFile,
  Workspace,
} from '../../preprocessor/index.js';
import { isInRoot, storedPath } from '../../store/index.js';
import { digest } from '../../toolchain/index.js';
import type { Interner } from '../record/interner.js';
import type { ObservedDisk } from '../record/observed-disk.js';
import type { Variant } from '../replay/recording.js';
import type { Archive, Block, Original } from './archive.js';
import { type Addition, extendArchive } from './archive-update.js';
import { CachedHeader } from './cached-header.js';
import { type Foreseen, RecordingPacker } from './recording-packer.js';

export class HeaderCache {
  /** How many recordings it has given. */
  hits = 0;
  private readonly packer: RecordingPacker;
  /** Those that have been read from the archive, by the tokens that a lexed file has from each. */
  private readonly blocks = new Map<Int32Array, Block>();
  /** Null for a file that is not to be kept. */
  private readonly headers = new Map<LexedFile, CachedHeader | null>();
  private readonly dialectDigests = new Map<Dialect, string>();
  private isOpen = true;

  /** @param workspace and `interner` began with the archive's spellings and facts */
  constructor(
    private readonly archive: Archive,
    private readonly workspace: Workspace,
    private readonly interner: Interner,
    private readonly disk: ObservedDisk,
    private readonly root: string,
  ) {
    this.packer = new RecordingPacker(workspace, interner, (file) => Boolean(this.headers.get(file)));
    workspace.lexedFiles.packed = (source, dialect) => this.packedFile(source, dialect);
    // A copy, since a view would take its whole block along to the other thread.
    interner.knownCodeLines = ({ tokens }) => this.blocks.get(tokens)?.codeLines.slice();
  }

  /** The outcome of the segment that is next, if a recording of it holds. */
  foresee(unit: Preprocessor, frame: Frame): Foreseen | null {
    const header = this.headerOf(unit, frame);
    if (header === null || header.stored === null) return null;
    const mode = modeOf(unit);
    for (const recording of header.storedAt(frame.segment)) {
      const foreseen =
        recording.mode === mode ? this.packer.unpack(unit, frame.file, header.stored.names, recording) : null;
      if (foreseen === null) continue;
      this.hits++;
      return foreseen;
    }
    return null;
  }

  /** Hears of a segment that has just run, from start to end as part of a system header. */
  ran(unit: Preprocessor, frame: Frame, variant: Variant): void {
    const header = this.headerOf(unit, frame);
    if (this.isOpen && header?.hasRoomAt(frame.segment))
      this.packer.pack(header, frame.segment, modeOf(unit), variant);
  }

  /** Adds to the archive what this thread has found. It goes on without one. */
  save(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    const additions: Addition[] = [];
    for (const header of this.headers.values()) {
      if (header === null) continue;
      const { source, dialect } = header.file;
      const name = this.nameOf(source, dialect);
      const entry = this.archive.head?.entries.get(name);
      const isKnown =
        header.stored !== null && header.added.length === 0 && entry?.stamp === this.disk.stamps.get(source);
      const original = isKnown ? null : this.originalOf(source);
      if (original !== null) additions.push({ name, header, original });
    }
    if (additions.length > 0)
      extendArchive(this.archive, additions, this.blocks.size, this.workspace.spellings, this.interner.facts);
    this.archive.close();
  }

  private packedFile(source: SourceFile, dialect: Dialect): PackedFile | null {
    const { head } = this.archive;
    if (head === null || !this.isOpen || source.problem !== null) return null;
    const entry = head.entries.get(this.nameOf(source, dialect));
    if (entry === undefined || isInRoot(storedPath(this.root, source.path))) return null;
    const block = this.disk.stillHas(source, entry) ? this.archive.block(entry) : null;
    if (block !== null) this.blocks.set(block.file.tokens, block);
    return block?.file ?? null;
  }

  private headerOf(unit: Preprocessor, { file, header, isSystem }: Frame): CachedHeader | null {
    if (
      !isSystem ||
      !header.inSystemFolder ||
      unit.controls.poisonKey !== '' ||
      unit.controls.marksKey !== ''
    )
      return null;
    return getOrAdd(this.headers, file, () => {
      // What a build generates is the project's too.
      const isOwn = [this.root, unit.options.directory].some((folder) =>
        isInRoot(storedPath(folder, file.source.path)),
      );
      return isOwn ? null : new CachedHeader(file, this.blocks.get(file.tokens)?.recordings ?? null);
    });
  }

  private nameOf({ path }: SourceFile, dialect: Dialect): string {
    return `${getOrAdd(this.dialectDigests, dialect, () => digest(dialect.key))} ${path}`;
  }

  /** Null if the file has changed since it was first read, as its tokens may then be those of other bytes. */
  private originalOf(source: SourceFile): Original | null {
    const [hash, stamp] = [this.disk.hashes.get(source), this.disk.stamps.get(source)];
    return hash !== undefined && stamp?.startsWith(stampOf(statOrNothing(source.path)))
      ? { hash, stamp }
      : null;
  }
}

/** The rest of a live recording's mode is the same for all that are kept. */
function modeOf({ controls: { warnings } }: Preprocessor): number {
  return Number(warnings.pedantic) * 2 + Number(warnings.traditional);
}

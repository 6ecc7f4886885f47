import { IntList, lastAtMost } from '../../base/int-list.js';
import { getOrAdd } from '../../base/maps.js';
import {
  type Definition,
  DirectiveKind,
  type LexedFile,
  type Preprocessor,
  type Spelling,
  tokenAt,
  type Workspace,
} from '../../preprocessor/index.js';
import { diskPath, type StoredMacros } from '../../store/index.js';
import type { Interner } from '../record/interner.js';

/** The unit must be read whole: the files are not as the stored facts have them, or the facts leave a doubt. */
export class CannotResume extends Error {}

export interface RestoringNeeds {
  readonly workspace: Workspace;
  readonly interner: Interner;
  readonly stored: StoredMacros;
  readonly root: string;
}

/**
 * The macros of the headers that a unit has passed without reading them. Restoring all would take as long as reading,
 * so each waits until it is looked up. The stored facts give the file and line of its last `#define`, and that line
 * is parsed again.
 */
export class RestoredMacros {
  private passed = 0;
  /** By segment, how many had been passed when it last was. */
  private readonly order = new IntList();
  /** By name, how many had been passed when it was last looked up. The unit may have changed it since. */
  private readonly askedAt = new Map<Spelling, number>();
  private readonly files = new Map<number, LexedFile>();

  /** @param includes the unit's stored ones */
  constructor(
    private readonly needs: RestoringNeeds,
    private readonly unit: Preprocessor,
    private readonly includes: Int32Array,
  ) {}

  /** Leaves the macros as these stored segments would. */
  pass(segments: Int32Array): void {
    for (const segment of segments) this.order.set(segment, ++this.passed);
    this.needs.workspace.macros.defer((name) => this.restore(name));
  }

  private restore(name: Spelling): Definition | null | undefined {
    const [segments, lines, files] = this.needs.stored.changesOf(this.unit.spellings.text(name));
    let last = -1;
    let lastOrder = this.askedAt.get(name) ?? 0;
    this.askedAt.set(name, this.passed);
    for (let change = 0; change < segments.length; change++) {
      const order = this.order.get(segments[change]);
      if (order > lastOrder || (order === lastOrder && last >= 0 && lines[change] > lines[last])) {
        last = change;
        lastOrder = order;
      }
    }
    if (last < 0) return undefined;
    return files[last] === 0 ? null : this.parse(this.lexed(files[last]), name, lines[last]);
  }

  private lexed(file: number): LexedFile {
    return getOrAdd(this.files, file, () => {
      const { workspace, interner, stored, root } = this.needs;
      const { controls } = this.unit;
      const [dialect, systemDialect] = [controls.dialectOfHeaders(false), controls.dialectOfHeaders(true)];
      const source = workspace.files.find(diskPath(root, stored.pathOf(file)));
      const [isSystem, ...others] =
        dialect === systemDialect ? [false] : stored.isSystem(file, this.includes);
      if (source === null || others.length > 0) throw new CannotResume();
      let lexed: LexedFile;
      try {
        lexed = workspace.lexedFiles.header(source, isSystem ? systemDialect : dialect);
      } catch {
        throw new CannotResume();
      }
      // Stores the hash of what was read now, so that the next scan notices an edit made during this one.
      interner.describe(lexed);
      return lexed;
    });
  }

  private parse(file: LexedFile, name: Spelling, line: number): Definition {
    const { workspace } = this.needs;
    const { offsets, tokens } = file;
    let index = lastAtMost(offsets, offsets.length, (file.startOfLine(line + 1) ?? Infinity) - 1);
    while (index > 0 && file.directiveAt(index) === null) index--;
    const directive = file.directiveAt(index);
    if (
      directive?.kind !== DirectiveKind.Define ||
      workspace.spellings.nameOf(tokenAt(tokens, index + 2)) !== name
    )
      throw new CannotResume();
    const { definition } = workspace.definitions.of(file, directive, name, false);
    if (definition === null) throw new CannotResume();
    return definition;
  }
}

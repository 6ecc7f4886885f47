import { getOrAdd } from '../../base/maps.js';
import type { Spellings } from '../spellings.js';
import type { Spelling } from '../token.js';
import type { FileSystem, SourceFile } from './file-system.js';

/** Names files for `#pragma once`. GCC takes two files as one if their bytes and time agree. */
export class OnceNames {
  private readonly byStamp = new Map<string, SourceFile[]>();

  constructor(
    private readonly files: FileSystem,
    private readonly spellings: Spellings,
  ) {}

  /** False until the first `#pragma once` or `#import`; no include need be checked before that. */
  get inUse(): boolean {
    return this.byStamp.size > 0;
  }

  of(source: SourceFile): Spelling {
    if (source.onceName !== 0) return source.onceName;
    const alike = getOrAdd(this.byStamp, `${source.size} ${Math.floor(source.modifiedMs / 1000)}`, () => []);
    const twin = alike.find((other) => this.files.haveSameBytes(source, other));
    if (twin === undefined) alike.push(source);
    source.onceName = twin?.onceName ?? this.spellings.internText(`\nonce ${source.id}`);
    return source.onceName;
  }
}

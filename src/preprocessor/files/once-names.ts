import type { Spellings } from '../spellings.js';
import type { Spelling } from '../token.js';
import type { FileSystem, SourceFile } from './file-system.js';

/** Gives each file the name of the macro that marks it for `#pragma once`. No source can spell one. */
export class OnceNames {
  /** False until the first `#pragma once` or `#import`; no include need be checked before that. */
  inUse = false;

  constructor(
    private readonly files: FileSystem,
    private readonly spellings: Spellings,
  ) {}

  of(source: SourceFile): Spelling {
    this.inUse = true;
    source.onceName ||= this.spellings.internText(`\nonce ${this.files.identity(source)}`);
    return source.onceName;
  }
}

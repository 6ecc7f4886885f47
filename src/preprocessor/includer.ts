import { IntList } from '../base/int-list.js';
import { describe, type SourceFile } from './files/file-system.js';
import type { HeaderName, HeaderRequest } from './files/header-name.js';
import { findNearMiss } from './files/near-miss.js';
import type { Folder, Found, Header, SearchPath } from './files/search-path.js';
import { Frame } from './frame.js';
import { type Directive, DirectiveKind } from './lexing/directive.js';
import type { LexedFile } from './lexing/lexed-file.js';
import { UnitStopped } from './limits.js';
import type { Definition } from './macros/definition.js';
import type { Preprocessor } from './preprocessor.js';
import type { Location, Spelling } from './token.js';

const MOST_TIMES_TOO_DEEP = 8;

/** Finds headers, and opens those that no guard or `#pragma once` has closed. */
export class Includer {
  readonly searchPath: SearchPath;
  readonly maxDepth: number;
  /** The include directives carried out so far. */
  count = 0;
  /** The ids of the headers that have been read to their end. */
  readonly finished = new IntList(1024);
  private timesTooDeep = 0;

  constructor(private readonly unit: Preprocessor) {
    const { options, workspace } = unit;
    this.searchPath = workspace.headers.searchPath(options.directory, options.search);
    this.maxDepth = options.maxIncludeDepth ?? workspace.limits.includeDepth;
  }

  find(name: HeaderName, next: boolean): Found | null {
    const { frame } = this.unit.reader;
    const found = this.searchPath.find(name, frame.header, next ? frame.nextStart : -1);
    this.unit.listener.searched(name, found);
    return found;
  }

  include({ directive, name }: HeaderRequest): void {
    const { unit } = this;
    const { frame } = unit.reader;
    const at = frame.base + directive.start + 2;
    if (++this.count > unit.workspace.limits.includes) unit.report.stopAtLimit(at, 'includes');
    if (frame.depth + 1 >= this.maxDepth) {
      unit.report.at(at, 'include-depth', String(this.maxDepth));
      // GCC always reads on, and so never ends on a file that includes itself twice.
      if (++this.timesTooDeep === MOST_TIMES_TOO_DEEP) throw new UnitStopped();
      return;
    }
    this.enter(directive, name, this.find(name, directive.kind === DirectiveKind.IncludeNext), at);
  }

  /** `-include` and `-imacros`. */
  includeForced(text: string, silent: boolean): void {
    const name = this.unit.workspace.headers.name(text, false);
    const frame = this.enter(null, name, this.searchPath.findForced(name), 0);
    if (frame !== null) frame.silent = silent;
  }

  /** `stdc-predef.h`, which may be missing. */
  includeImplicit(text: string): void {
    const name = this.unit.workspace.headers.name(text, true);
    const found = this.find(name, false);
    if (found !== null) this.enter(null, name, found, 0);
  }

  /** The predefined macros, or one option of the command line. */
  openVirtual(header: Header): void {
    const { reader, workspace, dialect } = this.unit;
    reader.open(new Frame(workspace.lexedFile(header, dialect), header, reader.frame, -1, false));
  }

  /** The mark is a macro that no source can name, so that replay needs no rule of its own for it. */
  markOnce(source: SourceFile): void {
    const { workspace, listener } = this.unit;
    const name = workspace.onceNames.of(source);
    workspace.macros.replace(name, workspace.builtin('#once'));
    listener.markedOnce(name);
  }

  private enter(
    directive: Directive | null,
    name: HeaderName,
    found: Found | null,
    at: Location,
  ): Frame | null {
    const { unit } = this;
    unit.listener.included(directive, name, found?.header ?? null);
    if (found === null) {
      this.reportMissing(name, at);
      return null;
    }
    const { header } = found;
    const { onceNames } = unit.workspace;
    if (onceNames.inUse && this.consult(onceNames.of(header.source)) !== null) return null;
    if (directive?.kind === DirectiveKind.Import && this.importsAgain(header.source)) return null;
    const includer = unit.reader.frame;
    const isSystem = includer.isSystem || header.inSystemFolder;
    const file = this.lex(header, isSystem, at);
    if (file === null || this.isGuarded(header, file) || unit.listener.replayFile(found, file, isSystem))
      return null;
    const frame = new Frame(file, header, includer, found.nextStart, isSystem);
    unit.reader.open(frame);
    return frame;
  }

  /** `#import` closes a file, and passes over one that has been read in any way. */
  private importsAgain(source: SourceFile): boolean {
    const { workspace, reader, listener } = this.unit;
    listener.unrepeatable();
    this.markOnce(source);
    const isSame = (header: Header): boolean => workspace.onceNames.of(header.source) === source.onceName;
    for (let frame: Frame | null = reader.frame; frame !== null; frame = frame.includer) {
      if (isSame(frame.header)) return true;
    }
    return this.finished.view().some((id) => isSame(workspace.headers.all[id]));
  }

  /**
   * GCC passes over a guarded header only once it has read it. Reading it again gives no token, so
   * that shows only in line markers, and in whether a macro of the main file counts as used.
   */
  private isGuarded(header: Header, file: LexedFile): boolean {
    const definition = file.guard === 0 ? null : this.consult(file.guard);
    if (definition === null) return false;
    if (definition.isInMainFile) this.unit.listener.unrepeatable();
    else if (!this.unit.listener.wantsText) return definition.text?.file === file;
    return this.finished.includes(header.id, 0);
  }

  private consult(name: Spelling): Definition | null {
    const definition = this.unit.workspace.macros.lookup(name);
    this.unit.listener.consulted(name, definition);
    return definition;
  }

  private lex(header: Header, isSystem: boolean, at: Location): LexedFile | null {
    const { workspace, report, dialect, systemDialect } = this.unit;
    if (header.lexed === null && header.source.size > workspace.limits.fileSize)
      report.stopAtLimit(at, 'fileSize');
    try {
      return workspace.lexedFile(header, isSystem ? systemDialect : dialect);
    } catch (error) {
      report.at(at, 'unreadable-file', header.path, describe(error));
      return null;
    }
  }

  private reportMissing(name: HeaderName, at: Location): void {
    const { reader, workspace, report } = this.unit;
    const folders = [this.searchPath.folderOf(reader.frame.header), ...this.searchPath.folders];
    const near = findNearMiss(name.text, folders, workspace.files);
    const isFolder = (folder: Folder): boolean =>
      workspace.files.realFolder(name.isAbsolute ? name.text : folder.path + name.text) !== null;
    const remark = folders.some(isFolder) ? '; a folder has that name' : '';
    report.at(at, 'missing-header', String(name), near === null ? remark : `; did you mean ${near}?`);
  }
}

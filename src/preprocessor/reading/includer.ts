import { IntList } from '../../base/int-list.js';
import type { Reporter } from '../diagnostics/reporter.js';
import type { Dialect } from '../dialect.js';
import { dialectForSystemHeaders } from '../dialect.js';
import type { FileSystem } from '../files/file-system.js';
import { describe, type SourceFile } from '../files/file-system.js';
import type { Folder, Found, Header } from '../files/folder.js';
import type { HeaderName } from '../files/header-name.js';
import { findNearMiss } from '../files/near-miss.js';
import { ONCE_MARK, type OnceNames } from '../files/once-names.js';
import type { HeaderSearch, SearchPath } from '../files/search-path.js';
import type { Events } from '../hooks/events.js';
import type { ReplayHooks } from '../hooks/replay-hooks.js';
import type { HeaderRequest } from '../lexing/directive.js';
import { type Directive, DirectiveKind } from '../lexing/directive.js';
import type { LexedFile } from '../lexing/lexed-file.js';
import type { LexedFiles } from '../lexing/lexed-files.js';
import type { Limits } from '../limits.js';
import { UnitStopped } from '../limits.js';
import type { Definition } from '../macros/definition.js';
import type { DefinitionStore } from '../macros/definition-store.js';
import type { MacroTable } from '../macros/macro-table.js';
import type { UnitOptions } from '../options.js';
import type { Location, Spelling } from '../token.js';
import type { Cursor } from './cursor.js';
import { Frame } from './frame.js';
import type { HeaderUnits } from './header-units.js';

const MOST_TIMES_TOO_DEEP = 8;

export interface IncluderNeeds {
  readonly options: Pick<UnitOptions, 'directory' | 'search' | 'maxIncludeDepth' | 'language'>;
  readonly dialect: Dialect;
  readonly limits: Limits;
  readonly cursor: Cursor;
  readonly files: FileSystem;
  readonly headers: HeaderSearch;
  readonly lexedFiles: LexedFiles;
  readonly onceNames: OnceNames;
  readonly headerUnits: HeaderUnits;
  readonly macros: MacroTable;
  readonly definitions: Pick<DefinitionStore, 'builtin'>;
  readonly report: Reporter;
  readonly listener: Pick<Events, 'wantsText' | 'included' | 'enteredFile'>;
  readonly replay: Pick<
    ReplayHooks,
    'searched' | 'takeInclude' | 'replayFile' | 'consulted' | 'foundClosed' | 'setHidden' | 'unrepeatable'
  >;
}

export function searchPathOf(
  headers: HeaderSearch,
  { directory, search }: Pick<UnitOptions, 'directory' | 'search'>,
  { pathsAsSpelled }: Dialect,
): SearchPath {
  const asSpelled = { canonicalSystemHeaders: false, namesWorkingFolder: true };
  return headers.searchPath(directory, pathsAsSpelled ? { ...search, ...asSpelled } : search);
}

/** Finds headers, and opens those that no guard or `#pragma once` has closed. */
export class Includer {
  readonly searchPath: SearchPath;
  readonly maxDepth: number;
  /** Those in which headers are lexed. They change only with `changeEncoding`. */
  dialect: Dialect;
  systemDialect: Dialect;
  /** The include directives carried out so far. */
  count = 0;
  /** The ids of the headers that have been read to their end. */
  readonly finished = new IntList(1024);
  /** Only where text is wanted: by the way in which a header was sought, the frame that it had last. */
  readonly lastFrames = new Map<string, Frame>();
  private timesTooDeep = 0;

  constructor(private readonly unit: IncluderNeeds) {
    const { options, headers, limits, dialect, lexedFiles } = unit;
    this.dialect = dialect;
    this.systemDialect = lexedFiles.lexer(dialectForSystemHeaders(dialect, options.language)).dialect;
    this.searchPath = searchPathOf(headers, options, dialect);
    this.maxDepth = options.maxIncludeDepth ?? limits.includeDepth;
  }

  find(name: HeaderName, next: boolean): Found | null {
    const { frame } = this.unit.cursor;
    const asMicrosoft = this.dialect.microsoftCompatibility && !next && !name.angled;
    const found =
      (asMicrosoft ? this.findBesideIncluders(name) : null) ??
      this.searchPath.find(name, frame.header, next ? frame.nextStart : -1);
    this.unit.replay.searched(name, found);
    return found;
  }

  /** Microsoft's `#include "x.h"` looks beside each open file, from the innermost outward. */
  private findBesideIncluders(name: HeaderName): Found | null {
    for (let frame: Frame | null = this.unit.cursor.frame; frame !== null; frame = frame.includer) {
      const found = this.searchPath.folderOf(frame.header).find(name);
      if (found !== null) return found;
      // From here on the outcome depends on the way by which the file was reached.
      this.unit.replay.unrepeatable();
    }
    return null;
  }

  include({ directive, name }: HeaderRequest): void {
    const { unit } = this;
    const { frame } = unit.cursor;
    const at = frame.base + directive.start + 2;
    if (++this.count > unit.limits.includes) unit.report.stopAtLimit(at, 'includes');
    if (frame.depth + 1 >= this.maxDepth) {
      unit.report.at(at, 'include-depth', String(this.maxDepth));
      // GCC always reads on, and so never ends on a file that includes itself twice.
      if (++this.timesTooDeep === MOST_TIMES_TOO_DEEP) throw new UnitStopped();
      return;
    }
    const found = this.find(name, directive.kind === DirectiveKind.IncludeNext);
    if (directive.kind === DirectiveKind.ModuleImport && found !== null)
      this.importUnit(directive, name, found, at);
    else this.enter(directive, name, found, at);
  }

  private importUnit(directive: Directive, name: HeaderName, found: Found, at: Location): void {
    const { headerUnits, replay, listener } = this.unit;
    replay.unrepeatable();
    if (!headerUnits.enter(found.header.source)) {
      listener.included(directive, name, found.header);
      return;
    }
    const frame = this.enter(directive, name, found, at);
    if (frame === null) headerUnits.leave();
    else {
      frame.silent = true;
      frame.isHeaderUnit = true;
    }
  }

  /** `-include` and `-imacros`. */
  includeForced(text: string, silent: boolean): void {
    const name = this.unit.headers.name(text, false);
    const frame = this.enter(null, name, this.searchPath.findForced(name), 0);
    if (frame !== null) frame.silent = silent;
  }

  /** `stdc-predef.h`, which may be missing. */
  includeImplicit(text: string): void {
    const name = this.unit.headers.name(text, true);
    const found = this.find(name, false);
    if (found !== null) this.enter(null, name, found, 0);
  }

  /** The predefined macros, or one option of the command line. */
  openVirtual(header: Header): void {
    const { cursor, lexedFiles } = this.unit;
    this.open(new Frame(lexedFiles.header(header.source, this.dialect), header, cursor.frame, -1, false));
  }

  /** The mark is a macro that no source can name, so that replay needs no rule of its own for it. */
  markOnce(source: SourceFile): void {
    const { macros, definitions, replay } = this.unit;
    const name = this.onceName(source);
    macros.replace(name, definitions.builtin(ONCE_MARK));
    replay.setHidden(name);
  }

  private onceName(source: SourceFile): Spelling {
    return this.unit.onceNames.of(source, this.dialect.onceByIdentity);
  }

  private open(frame: Frame): void {
    this.unit.cursor.frame = frame;
    this.unit.listener.enteredFile(frame);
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
    const { onceNames } = unit;
    const includer = unit.cursor.frame;
    const isStandIn = header.inSystemFolder && this.standsIn(header) && !this.standsIn(includer.header);
    if (isStandIn) unit.report.at(at, 'stand-in-header');
    if (includer.depth === 0 && directive !== null && unit.replay.takeInclude({ directive, name }))
      return null;
    const plainDirective = isStandIn ? null : directive;
    if (onceNames.inUse && this.consult(this.onceName(header.source)) !== null)
      return this.passClosed(plainDirective, name);
    if (directive?.kind === DirectiveKind.Import && this.importsAgain(header.source)) return null;
    const isSystem = includer.isSystem || header.inSystemFolder;
    const file = this.lex(header, isSystem, at);
    if (file === null) return null;
    const way = unit.listener.wantsText ? this.wayTo(found, name, directive) : null;
    const guard = file.guard === 0 ? null : this.consult(file.guard);
    if (guard !== null && this.isGuarded(header, file, guard, way))
      return this.passClosed(guard.isInMainFile ? null : plainDirective, name);
    if (unit.replay.replayFile(found, file, isSystem)) return null;
    const frame = new Frame(file, header, includer, found.nextStart, isSystem);
    if (way !== null) this.lastFrames.set(way, frame);
    this.open(frame);
    return frame;
  }

  /** @param directive null if more than the header's marks had a say */
  private passClosed(directive: Directive | null, name: HeaderName): null {
    const isPlain =
      directive !== null &&
      (directive.kind === DirectiveKind.Include || directive.kind === DirectiveKind.IncludeNext);
    if (isPlain && !this.dialect.microsoftCompatibility) this.unit.replay.foundClosed({ directive, name });
    return null;
  }

  /** GCC knows a header by its name and where that was found: `"a/b.h"` is `<a/b.h>`, but not `"b.h"` from beside it. */
  private wayTo({ header, nextStart }: Found, name: HeaderName, directive: Directive | null): string {
    const from = directive?.kind === DirectiveKind.IncludeNext ? this.unit.cursor.frame.nextStart : -1;
    return `${from > this.searchPath.angledStart ? from : -1} ${nextStart} ${name.text}\0${header.path}`;
  }

  private standsIn({ source }: Header): boolean {
    return this.dialect.standInFolders.some((folder) => source.path.startsWith(folder));
  }

  /** `#import` closes a file, and passes over one that has been read in any way. */
  private importsAgain(source: SourceFile): boolean {
    const { headers, cursor, replay } = this.unit;
    replay.unrepeatable();
    this.markOnce(source);
    const isSame = (header: Header): boolean => this.onceName(header.source) === this.onceName(source);
    for (let frame: Frame | null = cursor.frame; frame !== null; frame = frame.includer) {
      if (isSame(frame.header)) return true;
    }
    return this.finished.view().some((id) => isSame(headers.all[id]));
  }

  /**
   * GCC passes over a guarded header only once it has read it. Reading it again gives no token, so
   * that shows only in line markers, and in whether a macro of the main file counts as used.
   */
  private isGuarded(header: Header, file: LexedFile, guard: Definition, way: string | null): boolean {
    if (guard.isInMainFile) this.unit.replay.unrepeatable();
    else if (way === null) return guard.text?.file === file;
    if (way === null) return this.finished.includes(header.id, 0);
    const last = this.lastFrames.get(way);
    return last !== undefined && this.unit.cursor.frame.holding(last.base) !== last;
  }

  private consult(name: Spelling): Definition | null {
    const definition = this.unit.macros.lookup(name);
    this.unit.replay.consulted(name, definition);
    return definition;
  }

  private lex(header: Header, isSystem: boolean, at: Location): LexedFile | null {
    const { lexedFiles, limits, report } = this.unit;
    if (header.source.size > limits.fileSize) report.stopAtLimit(at, 'fileSize');
    try {
      return lexedFiles.header(header.source, isSystem ? this.systemDialect : this.dialect);
    } catch (error) {
      report.at(at, 'unreadable-file', header.path, describe(error));
      return null;
    }
  }

  private reportMissing(name: HeaderName, at: Location): void {
    const { cursor, files, report } = this.unit;
    const folders = [this.searchPath.folderOf(cursor.frame.header), ...this.searchPath.folders];
    const near = findNearMiss(name.text, folders, files);
    const isFolder = (folder: Folder): boolean =>
      files.realFolder(name.isAbsolute ? name.text : folder.path + name.text) !== null;
    const remark = folders.some(isFolder) ? '; a folder has that name' : '';
    report.at(at, 'missing-header', String(name), near === null ? remark : `; did you mean ${near}?`);
  }
}

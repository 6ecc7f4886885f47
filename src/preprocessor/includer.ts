import { getOrAdd } from '../base/maps.js';
import { describe, type SourceFile } from './files/file-system.js';
import type { HeaderName, HeaderRequest } from './files/header-name.js';
import { findNearMiss } from './files/near-miss.js';
import type { Found, Header, SearchPath } from './files/search-path.js';
import { Frame } from './frame.js';
import { type Directive, DirectiveKind } from './lexing/directive.js';
import type { LexedFile } from './lexing/lexed-file.js';
import type { Preprocessor } from './preprocessor.js';
import type { Location } from './token.js';

/** Finds headers, and opens those that no guard or `#pragma once` has closed. */
export class Includer {
  readonly searchPath: SearchPath;
  private count = 0;
  private readonly maxDepth: number;
  /** The files read so far; and, from the first `#pragma once` or `#import` on, the same by stamp. */
  private readonly read: SourceFile[] = [];
  private readByStamp: Map<string, SourceFile[]> | null = null;

  constructor(private readonly unit: Preprocessor) {
    const { options, workspace } = unit;
    this.searchPath = workspace.headers.searchPath(options.directory, options.search);
    this.maxDepth = options.maxIncludeDepth ?? workspace.limits.includeDepth;
  }

  find(name: HeaderName, next: boolean): Found | null {
    const { frame } = this.unit.reader;
    return this.searchPath.find(name, frame.header, next ? frame.nextStart : -1);
  }

  include({ directive, name }: HeaderRequest): void {
    const { unit } = this;
    const { frame } = unit.reader;
    const at = frame.base + directive.start + 2;
    if (++this.count > unit.workspace.limits.includes) unit.report.stopAtLimit(at, 'includes');
    if (frame.depth + 1 >= this.maxDepth) {
      unit.report.at(at, 'include-depth', String(this.maxDepth));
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

  markOnce(source: SourceFile): void {
    source.onceIn = this.unit.serial;
    this.indexByStamp();
  }

  noteRead(source: SourceFile): void {
    if (source.readIn === this.unit.serial) return;
    source.readIn = this.unit.serial;
    this.read.push(source);
    if (this.readByStamp !== null) getOrAdd(this.readByStamp, source.stamp, () => []).push(source);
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
    if (this.isClosed(header.source, directive?.kind === DirectiveKind.Import)) return null;
    const includer = unit.reader.frame;
    const isSystem = includer.isSystem || header.inSystemFolder;
    const file = this.lex(header, isSystem, at);
    if (file === null) return null;
    if (header.finishedIn === unit.serial && unit.workspace.macros.slots[file.guard] !== 0) return null;
    this.noteRead(header.source);
    const frame = new Frame(file, header, includer, found.nextStart, isSystem);
    unit.reader.open(frame);
    return frame;
  }

  /** A copy of a closed file is closed too, if it has the same bytes and time. */
  private isClosed(source: SourceFile, isImport: boolean): boolean {
    const { serial, workspace } = this.unit;
    if (source.onceIn === serial) return true;
    if (isImport) this.markOnce(source);
    if (this.readByStamp === null) return false;
    if (isImport && source.readIn === serial) return true;
    const isClosedTwin = (other: SourceFile): boolean =>
      other !== source &&
      (isImport || other.onceIn === serial) &&
      workspace.files.haveSameBytes(source, other);
    return this.readByStamp.get(source.stamp)?.some(isClosedTwin) ?? false;
  }

  private indexByStamp(): void {
    if (this.readByStamp !== null) return;
    this.readByStamp = new Map();
    for (const source of this.read) getOrAdd(this.readByStamp, source.stamp, () => []).push(source);
  }

  private lex(header: Header, isSystem: boolean, at: Location): LexedFile | null {
    const { workspace, report, dialect, systemDialect } = this.unit;
    if (header.source.size > workspace.limits.fileSize) report.stopAtLimit(at, 'fileSize');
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
    report.at(at, 'missing-header', String(name), near === null ? '' : `; did you mean ${near}?`);
  }
}

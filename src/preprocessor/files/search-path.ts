import { isAbsolute, normalize } from 'node:path';
import { getOrAdd } from '../../base/maps.js';
import { folderPart, withSlashes } from '../../base/platform.js';
import { FRAMEWORKS, type SearchOptions } from '../options.js';
import type { FileSystem } from './file-system.js';
import { absolute, Folder, type FolderRules, type Found, type Header, throughOverlay } from './folder.js';
import { HeaderName } from './header-name.js';

/** The first folders of a search path. Paths that begin alike share these, and so share answers. */
class Prefix {
  readonly longer = new Map<Folder, Prefix>();

  constructor(readonly id: number) {}
}

export class SearchPath {
  constructor(
    private readonly headers: HeaderSearch,
    private readonly directory: string,
    private readonly options: SearchOptions,
    readonly folders: readonly Folder[],
    /** The index of the first folder for `<…>`. */
    readonly angledStart: number,
    /** By a count of folders from 0, an id that is equal for all paths which begin with just those. */
    readonly prefixes: readonly number[],
  ) {}

  /** @param nextStart the includer's `nextStart` for `#include_next`, else -1 */
  find(name: HeaderName, includer: Header, nextStart: number): Found | null {
    if (name.isAbsolute) return this.folderNamed('', false).find(name);
    if (nextStart >= 0) return this.findFrom(name, nextStart);
    if (name.angled) return this.findFrom(name, this.angledStart) ?? this.findInSubframework(name, includer);
    if (this.options.ignoreIncluderFolder) return this.findFrom(name, 0);
    return this.folderOf(includer).find(name) ?? this.findFrom(name, 0);
  }

  /** A framework such as Carbon holds others, which only its own headers can name. */
  private findInSubframework(name: HeaderName, includer: Header): Found | null {
    const umbrella = /^.*?\.framework\//.exec(includer.path)?.[0];
    if (umbrella === undefined) return null;
    return this.folderNamed(`${umbrella}Frameworks${FRAMEWORKS}/`, includer.inSystemFolder).find(name);
  }

  /** `-include` looks in the working directory, not beside the source. */
  findForced(name: HeaderName): Found | null {
    return this.folderNamed('./', false).find(name) ?? (name.isAbsolute ? null : this.findFrom(name, 0));
  }

  /** For `#embed`, which looks beside the file and in the folders of `--embed-dir`, but not in those of `-I`. */
  findResource(name: HeaderName, includer: Header): Found | null {
    const folders = (this.options.embed ?? []).map((path) =>
      this.folderNamed(path.replace(/\/?$/, '/'), false),
    );
    if (!name.angled || name.isAbsolute) folders.unshift(this.folderOf(includer));
    return folders.reduce<Found | null>((found, folder) => found ?? folder.find(name), null);
  }

  folderOf(header: Header): Folder {
    header.folder ??= this.folderNamed(
      folderPart(header.path) || (this.options.namesWorkingFolder ? './' : ''),
      header.inSystemFolder,
    );
    return header.folder;
  }

  findFrom(name: HeaderName, start: number): Found | null {
    const last = name.lastFound;
    if (last !== null && name.lastStart === start && last.prefix === this.prefix(last.nextStart)) return last;
    for (let index = start, sought = name; index < this.folders.length; index++) {
      const header = this.folders[index].find(sought)?.header;
      if (header === undefined) {
        const other = this.folders[index].otherName(sought.text);
        if (other !== undefined) sought = this.headers.name(other, name.angled);
        continue;
      }
      name.lastStart = start;
      name.lastFound = { header, nextStart: index + 1, prefix: this.prefixes[index + 1] };
      return name.lastFound;
    }
    return null;
  }

  /** How many folders a search has looked at. One that went past them all counts one more. */
  reachOf(name: HeaderName, found: Found | null): number {
    // Only a subframework's header is found for `<…>` in none of them.
    const isPastAll = found === null || (name.angled && found.nextStart === 0);
    return isPastAll ? this.folders.length + 1 : Math.max(found.nextStart, 0);
  }

  /**
   * Whether every search that looked no further than the first `reach` folders ends alike on both
   * paths. A search that failed has looked further than there are folders.
   */
  agreesWith(other: SearchPath, reach: number): boolean {
    if (reach <= this.folders.length) return this.prefixes[reach] === other.prefix(reach);
    return this.prefixes.at(-1) === other.prefixes.at(-1);
  }

  private prefix(length: number): number {
    return length < this.prefixes.length ? this.prefixes[length] : -1;
  }

  private folderNamed(spelling: string, isSystem: boolean): Folder {
    return this.headers.folder(this.directory, spelling, isSystem, this.options);
  }
}

/** The header names, folders and search paths of one thread. */
export class HeaderSearch {
  private readonly names = new Map<string, HeaderName>();
  private readonly folders = new Map<string, Folder>();
  private readonly paths = new Map<string, SearchPath>();
  /** One for each set of rules of searching. */
  private readonly emptyPrefixes = new Map<string, Prefix>();
  private prefixCount = 0;
  /** By id, from 1. */
  readonly all: Header[] = [];

  constructor(readonly files: FileSystem) {}

  /** Lets the disk have changed: every search is made again, and finds a new `Header`. */
  forget(): void {
    for (const cache of [this.folders, this.paths, this.emptyPrefixes]) cache.clear();
  }

  add(header: Header): Header {
    header.id = Math.max(1, this.all.length);
    this.all[header.id] = header;
    return header;
  }

  name(text: string, angled: boolean): HeaderName {
    return getOrAdd(
      this.names,
      (angled ? '<' : '"') + text,
      () => new HeaderName(this.names.size, text, angled),
    );
  }

  folder(directory: string, spelling: string, isSystem: boolean, options: SearchOptions): Folder {
    const base = isAbsolute(spelling) ? '' : directory;
    const rules: FolderRules = {
      isSystem,
      shortensPaths: isSystem && (options.canonicalSystemHeaders ?? true),
      remap: options.remap,
      anyCase: options.anyCase,
      overlay: options.overlay,
      filter: options.folderFilters?.[spelling.slice(0, -1)],
      map: options.headerMaps?.[spelling.slice(0, -1)],
    };
    const key = `${base}\0${spelling}\0${JSON.stringify(rules)}`;
    return getOrAdd(this.folders, key, () => new Folder(this, base, spelling, rules));
  }

  searchPath(directory: string, options: SearchOptions): SearchPath {
    return getOrAdd(this.paths, directory + JSON.stringify(options), () =>
      this.buildPath(directory, options),
    );
  }

  /** The same for all spellings of one folder; null if there is none. */
  private identityOf(
    directory: string,
    spelling: string,
    { headerMaps, overlay }: SearchOptions,
  ): string | null {
    const path = absolute(directory, spelling);
    if (headerMaps !== undefined && Object.hasOwn(headerMaps, spelling)) return path;
    const suffix = path.endsWith(FRAMEWORKS) ? FRAMEWORKS : '';
    const folder = path.slice(0, path.length - suffix.length);
    const real = this.files.realFolder(folder);
    if (real !== null) return real + suffix;
    if (overlay === undefined) return null;
    const start = withSlashes(normalize(`${folder}/`));
    const isOverlaid =
      throughOverlay(overlay, folder) ?? Object.keys(overlay).find((seen) => seen.startsWith(start));
    return isOverlaid === undefined ? null : path;
  }

  /** Drops the missing and the repeated folders. One that is also a system folder keeps only that place. */
  private buildPath(directory: string, options: SearchOptions): SearchPath {
    const distinct = (spellings: string[], taken: Map<string, string>): Map<string, string> => {
      const kept = new Map<string, string>();
      for (const spelling of spellings) {
        const real = this.identityOf(directory, spelling, options);
        if (real !== null && !kept.has(real) && !taken.has(real)) kept.set(real, spelling);
      }
      return kept;
    };
    const system = distinct(options.system, new Map());
    const angled = distinct(options.angled, system);
    const quote = distinct(options.quote, system);
    const [firstAngled] = angled.keys();
    const lastQuote = options.quote.at(-1);
    if (lastQuote !== undefined && quote.get(firstAngled) === lastQuote) quote.delete(firstAngled);

    const toFolders = (kept: Map<string, string>, isSystem: boolean): Folder[] =>
      [...kept.values()].map((path) =>
        this.folder(directory, withSlashes(path).endsWith('/') ? path : `${path}/`, isSystem, options),
      );
    const folders = [...toFolders(quote, false), ...toFolders(angled, false), ...toFolders(system, true)];
    const rules = [
      quote.size,
      options.ignoreIncluderFolder,
      options.canonicalSystemHeaders,
      options.remap,
      options.anyCase,
      JSON.stringify(options.overlay),
    ].join();
    const newPrefix = (): Prefix => new Prefix(++this.prefixCount);
    let prefix = getOrAdd(this.emptyPrefixes, rules, newPrefix);
    const prefixes = [prefix.id];
    for (const folder of folders) {
      prefix = getOrAdd(prefix.longer, folder, newPrefix);
      prefixes.push(prefix.id);
    }
    return new SearchPath(this, directory, options, folders, quote.size, prefixes);
  }
}

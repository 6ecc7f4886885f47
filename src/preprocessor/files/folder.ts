import { isAbsolute, normalize } from 'node:path';
import { withSlashes } from '../../base/platform.js';
import { FRAMEWORKS, type SearchOptions } from '../options.js';
import type { FileSystem, SourceFile } from './file-system.js';
import type { HeaderName } from './header-name.js';
import { remappedName } from './name-map.js';
import { spellingInAnyCase } from './near-miss.js';

/** A file under one spelling of its path. */
export class Header {
  /** Its index in `Headers.all`; 0 for a main file and for text that stands in for a file. */
  id = 0;
  /** Where its quoted includes look first. */
  folder: Folder | null = null;

  constructor(
    readonly source: SourceFile,
    /** What `__FILE__` gives. */
    readonly path: string,
    readonly inSystemFolder: boolean,
  ) {}
}

export interface Found {
  readonly header: Header;
  /** Where `#include_next` goes on from; -1 after an absolute path, where it is a plain include. */
  readonly nextStart: number;
  /** Stands for the path up to the folder that holds it; null if it was not found on the path. */
  readonly prefix: number | null;
}

/** All that decides what a folder finds, besides the disk. */
export interface FolderRules extends Pick<SearchOptions, 'remap' | 'anyCase' | 'overlay'> {
  isSystem: boolean;
  shortensPaths: boolean;
  /** If there is one, only the names that match are sought here. */
  filter?: string;
  /** The folder is no real one, but a header map with these entries. */
  map?: Record<string, string>;
}

/** A folder under one spelling, with what has been sought in it. */
export class Folder {
  private readonly results = new Map<HeaderName, Found | null>();
  private readonly filter: RegExp | null;

  constructor(
    private readonly headers: { readonly files: FileSystem; add(header: Header): Header },
    private readonly directory: string,
    /** Empty, or with a closing slash. */
    readonly spelling: string,
    private readonly rules: FolderRules,
  ) {
    this.filter = rules.filter === undefined ? null : new RegExp(rules.filter);
  }

  find(name: HeaderName): Found | null {
    if (this.filter?.test(name.text) === false) return null;
    let found = this.results.get(name);
    if (found === undefined) {
      const header = this.placesOf(name.text).reduce<Header | null>(
        (first, place) => first ?? this.open(place),
        null,
      );
      found = header && {
        header: this.headers.add(header),
        nextStart: name.isAbsolute ? -1 : 0,
        prefix: null,
      };
      this.results.set(name, found);
    }
    return found;
  }

  /** A header map may give a relative path, which the rest of the search seeks in place of the name. */
  otherName(name: string): string | undefined {
    const path = this.mapped(name);
    return path === undefined || isAbsolute(path) ? undefined : path;
  }

  get path(): string {
    return absolute(this.directory, this.spelling);
  }

  private mapped(name: string): string | undefined {
    const { map } = this.rules;
    return map !== undefined && Object.hasOwn(map, name.toLowerCase()) ? map[name.toLowerCase()] : undefined;
  }

  /** The paths, as spelled, at which it may hold a header of this name. */
  private placesOf(name: string): string[] {
    const { spelling, rules } = this;
    if (rules.map !== undefined) {
      const path = this.mapped(this.otherName(name) ?? name);
      return path === undefined ? [] : [path];
    }
    if (spelling.endsWith(`${FRAMEWORKS}/`)) {
      const [, framework, rest] = /^([^/]+)\/(.+)/.exec(name) ?? [];
      if (framework === undefined) return [];
      const folder = `${spelling.slice(0, -FRAMEWORKS.length)}${framework}.framework`;
      return [`${folder}/Headers/${rest}`, `${folder}/PrivateHeaders/${rest}`];
    }
    const sought = rules.remap ? remappedName(this.headers.files, this.path, name) : name;
    if (isAbsolute(sought)) return [sought];
    const isAsWritten = !rules.anyCase || this.headers.files.find(this.path + sought) !== null;
    return [
      spelling +
        (isAsWritten ? sought : (spellingInAnyCase(sought, this.path, this.headers.files) ?? sought)),
    ];
  }

  private open(place: string): Header | null {
    const { overlay, shortensPaths, isSystem } = this.rules;
    const spelled = (overlay && throughOverlay(overlay, absolute(this.directory, place))) ?? place;
    const source = this.headers.files.find(absolute(this.directory, spelled));
    if (source === null) return null;
    const isShorter = shortensPaths && source.path.length < spelled.length;
    return new Header(source, isShorter ? withSlashes(source.path) : spelled, isSystem);
  }
}

/** The real path of a file that an overlay lists, or that lies in a folder which it lists. */
export function throughOverlay(overlay: Record<string, string>, path: string): string | undefined {
  const whole = withSlashes(normalize(path));
  for (let end = whole.length; end > 0; end = whole.lastIndexOf('/', end - 1)) {
    if (Object.hasOwn(overlay, whole.slice(0, end))) return overlay[whole.slice(0, end)] + whole.slice(end);
  }
  return undefined;
}

/** Joined without folding `..`, which would be wrong across a symbolic link. */
export function absolute(directory: string, path: string): string {
  return isAbsolute(path) ? path : `${directory}/${path}`;
}

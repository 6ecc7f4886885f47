// What the arguments of a question stand for.

import type { Store } from '../store/index.js';
import { findFile } from './facts/files.js';
import { matchMacros } from './facts/macros.js';
import { type QueryOptions, Scope } from './facts/scope.js';

/** The names of the chosen targets, in the order of the scan. */
export function targetNames(store: Store, options?: QueryOptions): string[] {
  return new Scope(store, options).targets.map(({ name }) => name);
}

/** The names that match a glob, of those that some target defines or reads. */
export function macroNames(store: Store, glob = '*'): string[] {
  return matchMacros(new Scope(store), glob).map(({ text }) => text);
}

/** The path, as rows give it, that a FILE argument stands for. */
export function filePath(store: Store, file: string, options?: QueryOptions): string {
  return findFile(new Scope(store, options), file).path;
}

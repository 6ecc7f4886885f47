// The small entries of the user's cache, such as what a compiler answered.

import { hash } from 'node:crypto';
import { readEntry, writeEntry } from './folder.js';

/** Raise this when an entry's shape or meaning changes. */
const FORMAT = 1;

export function digest(value: unknown): string {
  return hash('sha256', JSON.stringify([FORMAT, value])).slice(0, 32);
}

/** An entry is a checksum on one line and JSON on the next, so damage cannot pass for an answer. */
export function readCache<T>(key: string): T | undefined {
  const [checksum, json] = readEntry(key)?.split('\n') ?? [];
  return json !== undefined && checksum === digest([key, json]) ? (JSON.parse(json) as T) : undefined;
}

export function writeCache(key: string, value: unknown): void {
  const json = JSON.stringify(value);
  writeEntry(key, [Buffer.from(`${digest([key, json])}\n${json}\n`)]);
}

// The user's cache, as files. It only saves time, so a folder that cannot be written, or an entry that cannot be
// read, counts as a miss.

import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { statOrNothing } from '../../base/stamp.js';

const DEFAULT_LIMIT_MB = 256;
/** The folder may be one that the user named, so no other file is ever counted or deleted. */
const ENTRY = /^(bundle|compiler|features|headers|plan|profile)-[\w.-]*[0-9a-f]{32}/;
/** Looking at every entry costs too much to follow each small write. */
const BYTES_BETWEEN_TRIMS = 100_000;

export interface CacheUsage {
  folder: string;
  entries: number;
  bytes: number;
  /** In bytes. Past it, the entries that were used longest ago go. */
  limit: number;
}

const isOff = new AsyncLocalStorage<boolean>();
let bytesUntilTrim = 0;

/** With `isOn` false, nothing that the action does or starts on this thread reads or writes the cache. */
export function withCache<T>(isOn: boolean, action: () => T): T {
  return isOn ? action() : isOff.run(true, action);
}

function cacheFolder(): string {
  const { CPPGRAPH_CACHE_DIR: own, XDG_CACHE_HOME: shared } = process.env;
  return own || join(shared && isAbsolute(shared) ? shared : join(homedir(), '.cache'), 'cppgraph');
}

export function cacheLimit(): number {
  const megabytes = Number(process.env.CPPGRAPH_CACHE_MB || DEFAULT_LIMIT_MB);
  return (megabytes >= 0 ? megabytes : DEFAULT_LIMIT_MB) * 1e6;
}

export function cacheUsage(): CacheUsage {
  const entries = listEntries();
  const bytes = entries.reduce((sum, { size }) => sum + size, 0);
  return { folder: cacheFolder(), entries: entries.length, bytes, limit: cacheLimit() };
}

/** Gives undefined if the cache is off, or if the action fails. */
export function withEntry<T>(key: string, action: (path: string) => T): T | undefined {
  try {
    return isOff.getStore() ? undefined : action(join(cacheFolder(), key));
  } catch {
    return undefined;
  }
}

export function readEntry(key: string): string | undefined {
  return withEntry(key, (path) => fs.readFileSync(path, 'utf8'));
}

/** Whole or not at all, so that another scan never sees half of it. */
export function writeEntry(key: string, pieces: readonly Uint8Array[]): void {
  withEntry(key, (path) => {
    const draft = `${path}.${randomUUID()}.tmp`;
    const replaced = statOrNothing(path)?.size ?? 0;
    fs.mkdirSync(cacheFolder(), { recursive: true });
    try {
      fs.writeFileSync(draft, Buffer.concat(pieces));
      fs.renameSync(draft, path);
    } finally {
      fs.rmSync(draft, { force: true });
    }
    bytesUntilTrim += replaced;
    for (const { length } of pieces) bytesUntilTrim -= length;
    if (bytesUntilTrim < 0) trim();
  });
}

export function removeEntry(key: string): void {
  withEntry(key, (path) => fs.rmSync(path, { force: true }));
}

function trim(): void {
  const limit = cacheLimit();
  let kept = 0;
  for (const { name, size } of listEntries().sort((a, b) => b.usedMs - a.usedMs)) {
    if (kept + size > limit) removeEntry(name);
    else kept += size;
  }
  bytesUntilTrim = Math.min(BYTES_BETWEEN_TRIMS, limit - kept);
}

function listEntries(): { name: string; size: number; usedMs: number }[] {
  const names = withEntry('', (folder) => fs.readdirSync(folder)) ?? [];
  return names.flatMap((name) => {
    const stats = ENTRY.test(name) ? statOrNothing(join(cacheFolder(), name)) : undefined;
    return stats?.isFile() ? { name, size: stats.size, usedMs: stats.mtimeMs } : [];
  });
}

import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { vi } from 'vitest';
import { loadConfig, type PlanRequest, planScan } from '../../src/compile-db/index.js';
import { makeTree, writeTree } from '../support/tree.js';

type Entry = string | { command?: string; arguments?: string[]; file?: string; directory?: string };

/** A database's text. An entry's folder is the database's, and its file the command's last word. */
export function database(...entries: Entry[]) {
  const complete = entries.map((given) => {
    const entry = typeof given === 'string' ? { command: given } : given;
    return { directory: '.', file: (entry.arguments ?? entry.command?.split(' '))?.at(-1), ...entry };
  });
  return JSON.stringify(complete, null, 2);
}

/** A project with `a.c`, `b.cc` and a database of these entries. */
export function project(entries: Entry[], files: Record<string, string | Uint8Array> = {}) {
  return makeTree({ 'a.c': '', 'b.cc': '', 'compile_commands.json': database(...entries), ...files });
}

/** Plans as built and runs no compiler, unless the request says otherwise. */
export async function plan(cwd: string, request: Partial<PlanRequest> = {}) {
  const warnings: string[] = [];
  const warn = (message: string) => warnings.push(message);
  const result = await planScan({
    cwd,
    targets: ['native'],
    probe: false,
    config: loadConfig(cwd),
    warn,
    ...request,
  });
  return { ...result, warnings, notes: result.targets.flatMap(({ notes }) => notes) };
}

export async function optionsOf(entry: Entry, files: Record<string, string | Uint8Array> = {}) {
  return (await plan(project([entry], files))).units[0].options;
}

export async function definesOf(entry: Entry, files: Record<string, string | Uint8Array> = {}) {
  return (await optionsOf(entry, files)).macros.map(({ text }) => text);
}

/** Writes a program that leaves a mark for each run, and then does `body`. */
export function fakeCompiler(path: string, body = 'exec /usr/bin/gcc "$@"') {
  const log = join(makeTree(), 'runs');
  const script = `#!/bin/sh\nprintf '%s\\n' "$*" >> '${log}'\n${body}\n`;
  writeTree(dirname(path), { [path.slice(dirname(path).length + 1)]: script });
  chmodSync(path, 0o755);
  return { path, runs: () => (existsSync(log) ? readFileSync(log, 'utf8').trimEnd().split('\n') : []) };
}

export function putOnPath(folder: string) {
  vi.stubEnv('PATH', folder + delimiter + process.env.PATH);
}

import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { makeProject, REPOSITORY, scanFolder } from '../support/project.js';
import { makeTree } from '../support/tree.js';

export const [X86, ARM, RISCV] = ['x86_64', 'arm-linux-gnueabi', 'riscv'];
export const ALL = [X86, ARM, RISCV];

/** A copy of a folder in test/fixtures, for the scan to write its database into. */
export function copyFixture(path: string) {
  const root = makeTree();
  cpSync(join(REPOSITORY, 'test/fixtures', path), root, { recursive: true });
  return root;
}

export function scanFixture(name: string, options = {}) {
  return scanFolder(copyFixture(`projects/${name}`), options);
}

/** For x86_64 alone, unless the options say otherwise. */
export function scanFiles(files: Record<string, string>, commands?: string[], options = {}) {
  return scanFolder(makeProject(files, commands), { targets: [X86], ...options });
}

/** Each row as one line, with a space between the fields. */
export function brief(rows: readonly object[], ...fields: string[]) {
  return rows.map((row) => fields.map((field) => String(row[field])).join(' '));
}

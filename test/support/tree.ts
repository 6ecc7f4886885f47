import { mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** Writes files into a new folder that is removed when the run ends, and returns the folder. */
export function makeTree(files: Record<string, string | Uint8Array> = {}) {
  const root = realpathSync(mkdtempSync(join(process.env.CPPGRAPH_TEST_SCRATCH ?? tmpdir(), 'tree-')));
  writeTree(root, files);
  return root;
}

export function writeTree(root: string, files: Record<string, string | Uint8Array>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
}

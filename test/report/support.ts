import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { loadConfig, openDatabase, scan, writeReport } from '../../src/index.js';
import { cppgraph, REPOSITORY } from '../support/project.js';
import { makeTree } from '../support/tree.js';

export const EXAMPLE = join(REPOSITORY, 'examples/firmware');
export const TARGETS = ['x86_64', 'arm-linux-gnueabi', 'riscv'];

/** Scans a folder and writes its report, both into a scratch folder. `ask` gives the command line's rows. */
export async function reportOn(root: string, options = {}, beforeWriting = () => {}) {
  const scratch = makeTree();
  const { db } = await scan({ cwd: root, root, probe: false, jobs: 1, db: join(scratch, 'cppgraph.db') });
  beforeWriting();
  const store = openDatabase(db);
  const result = await writeReport(store, { cwd: scratch, config: loadConfig(root), ...options }).finally(
    () => store.close(),
  );
  const ask = (...args: string[]) =>
    JSON.parse(cppgraph(root, [...args, '--db', db, '--format', 'json']).stdout);
  return { ...result, db, ask };
}

export type Report = Awaited<ReturnType<typeof reportOn>>;

export function chunksOf(path: string) {
  const found = readFileSync(path, 'utf8').matchAll(/id="chunk-(\w+)">([^<]*)</g);
  return Object.fromEntries(
    [...found].map(([, name, text]) => {
      const lines = gunzipSync(Buffer.from(text, 'base64')).toString().split('\n');
      return [name, lines.length === 1 ? JSON.parse(lines[0]) : lines.flatMap((line) => JSON.parse(line))];
    }),
  );
}

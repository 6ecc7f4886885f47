import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Builds the package, and gives the run a scratch folder and a probe cache of its own. */
export default function setup() {
  execFileSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });
  const scratch = mkdtempSync(join(tmpdir(), 'cppgraph-test-'));
  process.env.CPPGRAPH_TEST_SCRATCH = scratch;
  process.env.CPPGRAPH_CACHE_DIR = join(scratch, 'cache');
  return () => rmSync(scratch, { recursive: true, force: true });
}

// `npm test`. Its arguments go to vitest.
import './ensure-installed.js';
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { missing } from './install-test-tools.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const remedy = `apt-get install ${missing.join(' ')}`;
if (missing.length > 0 && process.env.CI) {
  console.error(`In CI no test may be skipped. Run: ${remedy}`);
  process.exit(1);
}

const reporters =
  missing.length > 0 ? ['--reporter=default', '--reporter=./test/support/skip-reporter.ts'] : [];
const args = ['node_modules/vitest/vitest.mjs', 'run', ...reporters, ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1;
if (missing.length > 0) console.error(`The skipped tests want these Debian packages: ${remedy}`);

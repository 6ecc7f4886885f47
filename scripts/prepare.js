// npm runs this after `npm ci`, before packing, and when it installs from a git URL.
import { execFileSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { undoGlobalLink } from './undo-global-link.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const run = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] });

undoGlobalLink();
// `npm install -g GIT-URL` comes here without the packages that the build needs.
if (!existsSync('node_modules/esbuild')) {
  run(process.env.npm_execpath, 'ci', '--global=false', '--prefix=.', '--include=dev', '--ignore-scripts');
}
rmSync('dist', { recursive: true, force: true });
run('scripts/build.js');
run('node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json');

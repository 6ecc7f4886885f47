// Runs a development command that is written in TypeScript, and may import any part of src/.
import './ensure-installed.js';
import { fileURLToPath, pathToFileURL } from 'node:url';

const { build } = await import('esbuild');
const [entry] = process.argv.splice(2, 1);
const outfile = fileURLToPath(new URL('../dist/command.js', import.meta.url));
await build({
  entryPoints: [entry],
  outfile,
  bundle: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
  logLevel: 'warning',
});
// npm runs scripts in the package's folder, but the arguments are relative to the user's.
process.chdir(process.env.INIT_CWD ?? '.');
await import(pathToFileURL(outfile).href);

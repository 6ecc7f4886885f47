// Bundles the package into dist/. Every file lands directly in dist/: see src/package-files.ts.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { build } from 'esbuild';
import { cacheOf, compile } from '../bin/compiled.js';
import { buildWasm } from './build-wasm.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
// The declarations are prepare.js's to make, since they take far longer than all this.
mkdirSync('dist', { recursive: true });
for (const name of readdirSync('dist')) if (name !== 'types') rmSync(`dist/${name}`);

const wasm = await buildWasm('wasm/plain-lines.ts');
writeFileSync('dist/plain-lines.wasm', wasm);

const forNode = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  outdir: 'dist',
  logLevel: 'warning',
};

const SCRIPTS = {
  cli: 'src/cli/main.ts',
  scan: 'src/cli/main-scan.ts',
  lookup: 'src/cli/main-lookup.ts',
  worker: 'src/scan/workers/worker.ts',
};

/** Without it, a script loads each of Node's modules that only some dropped code had a use for. */
const dropUnusedBuiltins = {
  name: 'drop-unused-builtins',
  setup: (bundler) => bundler.onResolve({ filter: /^node:/ }, () => ({ external: true, sideEffects: false })),
};

await Promise.all([
  build({
    ...forNode,
    entryPoints: {
      index: 'src/index.ts',
      'report-worker': 'src/report/worker.ts',
    },
  }),
  // Most of a query's time would go to loading, so these are plain scripts: see bin/compiled.js.
  build({
    ...forNode,
    entryPoints: SCRIPTS,
    outExtension: { '.js': '.cjs' },
    format: 'cjs',
    packages: 'bundle',
    plugins: [dropUnusedBuiltins],
    define: { 'import.meta.url': 'moduleUrl' },
    banner: { js: "'use strict'; const moduleUrl = require('node:url').pathToFileURL(__filename).href;" },
    // Stored facts are reused only by a worker with the same bytes, so those must stand for the WebAssembly too.
    footer: { js: `// ${createHash('sha1').update(wasm).digest('hex')}` },
  }),
  // The report's page, which `cppgraph report` copies into each file that it writes.
  build({
    entryPoints: { 'report-page': 'web-report/main.tsx', 'report-styles': 'web-report/styles/index.css' },
    bundle: true,
    minify: true,
    target: ['chrome123', 'firefox121', 'safari17.5'],
    outdir: 'dist',
    logLevel: 'warning',
  }),
]);

// V8 compiles a function when it is first called; this has it compile them all, to be cached.
for (const name of Object.keys(SCRIPTS)) {
  setFlagsFromString('--no-lazy');
  const script = compile(name);
  setFlagsFromString('--lazy');
  writeFileSync(cacheOf(name), script.createCachedData());
}

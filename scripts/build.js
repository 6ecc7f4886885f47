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

/** Each takes some milliseconds to load, and many runs call none of its functions. */
const LAZY_BUILTINS = /^node:(child_process|crypto|zlib)$/;

const lazyBuiltins = {
  name: 'lazy-builtins',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ path, namespace }) =>
      LAZY_BUILTINS.test(path) && namespace !== 'lazy'
        ? { path, namespace: 'lazy', sideEffects: false }
        : // Else a script would load each of Node's modules that only some dropped code had a use for.
          { external: true, sideEffects: false },
    );
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, async ({ path }) => ({
      contents: Object.entries(await import(path))
        .filter(([name, value]) => typeof value === 'function' && /^[a-z]/.test(name) && name !== 'default')
        .map(([name]) => `export function ${name}(...args) { return require('${path}').${name}(...args); }`)
        .join('\n'),
    }));
  },
};

/** `--cover` needs half of the program, so bin/cppgraph.js sends it to `cli`, and `scan` is built without it. */
const withoutCover = {
  name: 'without-cover',
  setup(bundler) {
    const replace = (filter, contents) => bundler.onLoad({ filter }, () => ({ contents }));
    replace(/queries[\\/]cover[\\/]scan\.ts$/, "export { scan } from '../../scan/index.js';");
    replace(/cover-gain\.ts$/, 'export const gainOf = null;');
  },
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
  ...Object.entries(SCRIPTS).map(([name, entry]) =>
    build({
      ...forNode,
      entryPoints: { [name]: entry },
      outExtension: { '.js': '.cjs' },
      format: 'cjs',
      packages: 'bundle',
      plugins: name === 'scan' ? [lazyBuiltins, withoutCover] : [lazyBuiltins],
      define: { 'import.meta.url': 'moduleUrl' },
      banner: { js: "'use strict'; const moduleUrl = require('node:url').pathToFileURL(__filename).href;" },
      // Stored facts are reused only by a worker with the same bytes, so those must stand for the WebAssembly too.
      footer: { js: `// ${createHash('sha1').update(wasm).digest('hex')}` },
    }),
  ),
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

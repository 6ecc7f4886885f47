// Bundles the package into dist/. Every file lands directly in dist/: see src/package-files.ts.
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
// The declarations are prepare.js's to make, since they take far longer than all this.
mkdirSync('dist', { recursive: true });
for (const name of readdirSync('dist')) if (name !== 'types') rmSync(`dist/${name}`);

const forNode = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  outdir: 'dist',
  logLevel: 'warning',
};

await Promise.all([
  build({
    ...forNode,
    splitting: true,
    entryPoints: { index: 'src/index.ts', cli: 'src/cli/main.ts' },
  }),
  build({
    ...forNode,
    entryPoints: { worker: 'src/scan/worker.ts', 'report-worker': 'src/report/worker.ts' },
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

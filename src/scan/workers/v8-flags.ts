import { createRequire } from 'node:module';

const FLAGS = [
  // V8 compiles the preprocessor sooner, and it runs as fast.
  '--max-inlined-bytecode-size-cumulative=200',
  // The cores are busy already.
  '--no-parallel-scavenge',
  // What a new thread makes it mostly keeps, so collecting a small nursery often is work in vain.
  '--semi-space-growth-factor=16',
  // Else the main thread collects, over and over, a plan that it keeps.
  '--heap-growing-percent=100',
];

/** A change of flags voids the cached code of Node's own modules, so those that are needed later are loaded first. */
export function loadNodeModules(): typeof import('node:v8') {
  const require = createRequire(import.meta.url);
  require('node:crypto');
  return require('node:v8');
}

/** The flags hold for the whole process. */
export function tuneV8(): void {
  const v8 = loadNodeModules();
  for (const flag of FLAGS) v8.setFlagsFromString(flag);
}

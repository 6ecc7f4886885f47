// Compiles a file of AssemblyScript. That takes longer than all the rest of a build, so the result is kept.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';

const OPTIONS = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--noAssert'];
const KEPT = 'node_modules/.cache/cppgraph';

/** @returns {Promise<Buffer>} */
export async function buildWasm(source) {
  const inputs = [source, 'node_modules/assemblyscript/package.json'].map((path) => readFileSync(path));
  const key = createHash('sha1').update(`${OPTIONS} ${inputs}`).digest('hex');
  const kept = `${KEPT}/${key}.wasm`;
  if (!existsSync(kept)) {
    const { main } = await import('assemblyscript/asc');
    const draft = `${KEPT}/${process.pid}.wasm`;
    mkdirSync(KEPT, { recursive: true });
    const { error } = await main([source, ...OPTIONS, '--outFile', draft], { stderr: process.stderr });
    if (error) throw error;
    renameSync(draft, kept);
  }
  return readFileSync(kept);
}

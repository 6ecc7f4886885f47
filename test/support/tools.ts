import { findTool } from '../../scripts/tools.js';

export { findTool };

/**
 * For `test.skipIf(lacks('gcc'))`. In CI a missing program is a failure, never a skip.
 * `scripts/test-tools.json` names the Debian package of each program.
 */
export function lacks(...programs: string[]) {
  const missing = programs.filter((program) => !findTool(program));
  if (missing.length > 0 && process.env.CI) throw new Error(`CI needs ${missing.join(', ')}`);
  return missing.length > 0;
}

/** The reference compiler of each default target. */
export const COMPILERS = {
  x86_64: 'gcc',
  'arm-linux-gnueabi': 'arm-linux-gnueabi-gcc',
  riscv: 'riscv64-linux-gnu-gcc',
};

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function findTool(name: string) {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

/**
 * For `test.skipIf(lacks('gcc'))`. In CI a missing program is a failure, never a skip.
 * `scripts/test-tools.json` names the Debian package of each program.
 */
export function lacks(...programs: string[]) {
  const missing = programs.filter((program) => !findTool(program));
  if (missing.length > 0 && process.env.CI) throw new Error(`CI needs ${missing.join(', ')}`);
  return missing.length > 0;
}

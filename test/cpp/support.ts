import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { cpp, InputError } from '../../src/index.js';
import { tokenise } from '../conformance/tokens.js';

/** In the shape that `run` gives for a real program. */
export async function ours(args: string[], cwd: string, options = {}) {
  try {
    const { output, messages, failed } = await cpp(args, { cwd, ...options });
    return { failed, stdout: output.toString('latin1'), stderr: messages };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { failed: true, stdout: '', stderr: error.message };
  }
}

/** Each token with the place that the line markers give it, and each marker that enters or leaves a file. */
export function placedTokens(output: string) {
  const placed: string[] = [];
  let place = { file: '', line: 1, flags: '' };
  for (const text of output.split('\n')) {
    const [, line, file, step, flags] = /^# (\d+) "(.*)"( [12])?(.*)$/.exec(text) ?? [];
    if (file === undefined) {
      placed.push(
        ...tokenise(text).map((token) =>
          place.file ? `${place.file}:${place.line}${place.flags} ${token}` : token,
        ),
      );
      place.line++;
    } else {
      place = { file, line: Number(line), flags };
      if (step || file.endsWith('//')) placed.push(text);
    }
  }
  return placed;
}

/** The files under a folder that are not among those given. */
export function writtenFiles(folder: string, given: object) {
  const names = readdirSync(folder, { recursive: true }) as string[];
  const fresh = names.filter((name) => !(name in given) && statSync(join(folder, name)).isFile());
  return Object.fromEntries(fresh.map((name) => [name, readFileSync(join(folder, name), 'latin1')]));
}

import { existsSync, realpathSync, statSync } from 'node:fs';
import { open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { codeOf, InputError, messageOf } from '../base/errors.js';
import { SIGNATURE } from './page.js';

async function isReport(path: string): Promise<boolean> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read({ length: SIGNATURE.length });
    return buffer.toString('latin1', 0, bytesRead) === SIGNATURE;
  } finally {
    await file.close();
  }
}

function cannotWrite(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  return new InputError(
    `cannot write ${path} (${codeOf(error) ?? messageOf(error)}); choose another file with -o`,
  );
}

/** Refuses, before any work is done, a path where a report would destroy something or cannot go. */
export async function checkOutput(path: string, db: string, force: boolean): Promise<void> {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing === undefined) {
      if (existsSync(dirname(path))) return;
      throw new InputError(
        `the folder ${dirname(path)} does not exist; create it, or choose another file with -o`,
      );
    }
    if (!existing.isFile())
      throw new InputError(
        `${path} is ${existing.isDirectory() ? 'a folder' : 'no ordinary file'}; -o takes the name of a file`,
      );
    if (realpathSync(path) === realpathSync(db))
      throw new InputError(`${path} is the database; choose another file with -o`);
    if (!force && existing.size > 0 && !(await isReport(path)))
      throw new InputError(
        `${path} exists and is not a cppgraph report; choose another file, or pass --force`,
      );
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** The file is replaced whole or not at all. Returns its size. */
export async function writeOutput(path: string, pieces: readonly string[]): Promise<number> {
  const real = existsSync(path) ? realpathSync(path) : path;
  const temporary = `${real}.${process.pid}.tmp`;
  try {
    await writeFile(temporary, pieces);
    await rename(temporary, real);
    return statSync(real).size;
  } catch (error) {
    await rm(temporary, { force: true });
    throw cannotWrite(path, error);
  }
}

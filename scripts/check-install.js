// Proves, outside the checkout, that the package installs from its tarball and from a git URL, and
// that a TypeScript program can use it. The git URL gives the last commit, not the working tree.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const repository = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'cppgraph-install-'));
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_config_(local_)?prefix$/.test(name)),
);
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 2] });

const PROGRAM = `
import { type DefinitionRow, defines, openDatabase, scan } from 'cppgraph';

const { db } = await scan({ cwd: 'firmware', probe: false });
const store = openDatabase(db);
const rows: DefinitionRow[] = defines(store, '__SIZEOF_LONG__');
console.log(rows.map(({ target, value }) => target + '=' + value).sort().join());
store.close();
// @ts-expect-error The types are real: a number is no name of a macro.
export const wrong = () => defines(store, 1);
`;

/** Offers SQLite as it is compiled here in the form of a download, so that each install need not compile it again. */
function offerCompiledSqlite() {
  const folder = join(repository, 'node_modules/better-sqlite3');
  const { version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  run(folder, 'tar', 'czf', join(scratch, name), 'build/Release/better_sqlite3.node');
  env.npm_config_better_sqlite3_local_prebuilds = scratch;
}

function copyExample(folder) {
  const copy = join(scratch, folder, 'firmware');
  cpSync(join(repository, 'examples/firmware'), copy, {
    recursive: true,
    filter: (path) => !/cppgraph[.-](db|report)/.test(path),
  });
  return copy;
}

function pack() {
  const [{ filename, files }] = JSON.parse(
    run(repository, 'npm', 'pack', '--json', '--pack-destination', scratch),
  );
  const strays = files
    .map(({ path }) => path)
    .filter((path) => /^(test|scripts)\/|workload|\.db$|report\.html$|command\.js$/.test(path));
  assert.deepEqual(strays, [], 'the package holds files that it should not');
  return join(scratch, filename);
}

function checkGlobalInstall(name, source) {
  const prefix = join(scratch, name);
  const example = copyExample(`${name}-project`);
  run(scratch, 'npm', 'install', '-g', '--prefix', prefix, '--loglevel=error', source);
  const cppgraph = (...args) => run(example, join(prefix, 'bin/cppgraph'), ...args);
  assert.match(cppgraph('scan', '--strict'), /for 3 targets/);
  cppgraph('report', '-o', 'report.html');
  assert.match(readFileSync(join(example, 'report.html'), 'utf8'), /<\/html>\s*$/);
  console.log(`Installed from the ${name}: it scans the example and writes its report.`);
}

function checkProgram(tarball) {
  const folder = join(scratch, 'program');
  mkdirSync(folder);
  copyExample('program');
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(folder, 'main.ts'), PROGRAM);
  run(folder, 'npm', 'install', '--loglevel=error', tarball, '@types/node@20');
  const compiler = join(repository, 'node_modules/typescript/bin/tsc');
  process.stdout.write(
    run(folder, process.execPath, compiler, '--strict', '--module', 'nodenext', '--types', 'node', 'main.ts'),
  );
  assert.equal(run(folder, process.execPath, 'main.js'), 'arm-linux-gnueabi=4,riscv=8,x86_64=8\n');
  console.log('A TypeScript program that imports cppgraph type-checks, scans and asks.');
}

try {
  offerCompiledSqlite();
  const tarball = pack();
  checkGlobalInstall('tarball', tarball);
  checkProgram(tarball);
  const commit = run(repository, 'git', 'rev-parse', 'HEAD').trim();
  checkGlobalInstall('git-url', `git+${pathToFileURL(repository).href.replace(/\/$/, '')}#${commit}`);
} catch (error) {
  console.error(error.stdout ?? '');
  throw error;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

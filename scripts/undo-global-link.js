// To prepare a git dependency, npm runs `npm install` in a temporary clone. Under `npm install -g` that
// inner run is global too: it sets aside the folder that the outer run is filling, and links the clone
// in its place. The clone is then deleted, and the install with it. This puts the folder back.
import {
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { join } from 'node:path';

export function undoGlobalLink() {
  const {
    _PACOTE_NO_PREPARE_: isGitInstall,
    npm_config_global: isGlobal,
    npm_config_global_prefix: prefix,
  } = process.env;
  if (!isGitInstall || isGlobal !== 'true' || !prefix) return;
  const modules = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules');
  const installed = join(modules, 'cppgraph');
  const isLink = lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink || realpathSync(installed) !== realpathSync('.')) return;

  rmSync(installed);
  const setAside = readdirSync(modules).find((name) => /^\.cppgraph-\w{8}$/.test(name));
  if (setAside) renameSync(join(modules, setAside), installed);
  else mkdirSync(installed);
  // What the outer run unpacked meanwhile went through the link.
  if (existsSync('node_modules'))
    cpSync('node_modules', join(installed, 'node_modules'), { recursive: true });
}

// Starts the command line from V8's compiled code where the build has left some that this Node can use.
// Parsing, and the loader of ES modules, would each take longer than most queries do.

const { readFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { join } = require('node:path');
const { Script } = require('node:vm');

const SCRIPT = join(__dirname, '../dist/cli.cjs');
const CACHE = join(__dirname, `../dist/cli-${process.version}-${process.platform}-${process.arch}.cache`);

function compile(cachedData) {
  const source = `(function (require, __filename) {${readFileSync(SCRIPT, 'utf8')}\n})`;
  return new Script(source, { filename: SCRIPT, cachedData });
}

function start() {
  let cachedData;
  try {
    cachedData = readFileSync(CACHE);
  } catch {
    // It only saves time.
  }
  compile(cachedData).runInThisContext()(createRequire(SCRIPT), SCRIPT);
}

module.exports = { CACHE, compile, start };

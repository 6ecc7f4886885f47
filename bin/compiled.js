// Starts a script of dist/ from V8's compiled code, where the build has left some that this Node can use.
// Parsing, and the loader of ES modules, would each take longer than most queries do.

const { readFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { join } = require('node:path');
const { Script } = require('node:vm');

const scriptOf = (name) => join(__dirname, `../dist/${name}.cjs`);
const cacheOf = (name) =>
  join(__dirname, `../dist/${name}-${process.version}-${process.platform}-${process.arch}.cache`);

function compile(name, cachedData) {
  const filename = scriptOf(name);
  const source = `(function (require, __filename) {${readFileSync(filename, 'utf8')}\n})`;
  return new Script(source, { filename, cachedData });
}

function start(name) {
  let cachedData;
  try {
    cachedData = readFileSync(cacheOf(name));
  } catch {
    // It only saves time.
  }
  compile(name, cachedData).runInThisContext()(createRequire(scriptOf(name)), scriptOf(name));
}

module.exports = { cacheOf, compile, start };

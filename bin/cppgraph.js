#!/usr/bin/env node
// Some commands have a smaller script of their own. Under a name such as `arm-none-eabi-cpp`, no argument is a command.
const SCRIPTS = new Map(
  Object.entries({ scan: 'scan', uses: 'lookup', deps: 'lookup', includers: 'lookup' }),
);
const [, name, command, ...args] = process.argv;
const mayBeSmall = /[\\/]cppgraph(\.js)?$/.test(name) && !args.some((arg) => arg.startsWith('--cover'));
require('./compiled.js').start((mayBeSmall && SCRIPTS.get(command)) || 'cli');

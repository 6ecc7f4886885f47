#!/usr/bin/env node
require('./compiled.js').start('cli');

// Packages that most scans never need. Loading them at start-up would slow every command.

import { createRequire } from 'node:module';

const load = createRequire(import.meta.url);

export const jsonc = (): typeof import('jsonc-parser') => load('jsonc-parser');
export const picomatch = (): typeof import('picomatch') => load('picomatch');
export const valibot = (): typeof import('valibot') => load('valibot');

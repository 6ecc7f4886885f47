// Whatever is done to a source, the preprocessor ends and throws nothing. For a long run:
//   CPPGRAPH_MUTATIONS=50000 CPPGRAPH_SEED=7 npx vitest run test/preprocessor/mutation

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cpp } from '../../src/index.js';
import { REPOSITORY } from '../support/project.js';
import { conditionProgram } from './programs.js';

const FOLDER = join(REPOSITORY, 'test/fixtures/preprocessor');
const numRuns = Number(process.env.CPPGRAPH_MUTATIONS ?? 300);
const seed = Number(process.env.CPPGRAPH_SEED ?? 1);

const PIECES = [
  ...'" \' \\ ( ) , # ## ... /* */ // R"( )" L\' u8 \\u \\U0010ffff \\x ??/ ??= %: <: < > ? : && 0x 0b 1e+ 1\' $ @ defined'.split(
    ' ',
  ),
  ...'__VA_OPT__( __VA_ARGS__ _Pragma( __has_include( __has_attribute( __LINE__ 99999999999999999999'.split(
    ' ',
  ),
  ...[
    '\\\n',
    '\n',
    '\r',
    '\0',
    '\xff',
    '\xe2\x82',
    '\x95\\',
    '\n#if ',
    '\n#else\n',
    '\n#endif\n',
    '\n#define ',
    '\n#line ',
    '\n# 1 "a" 2\n',
  ],
  ...[
    '\n#pragma __setlocale("sjis")\n',
    '_Pragma("__setlocale(\\"big5\\")")',
    '\n#pragma MCPP debug expand if\n',
  ],
];
const OPTIONS = [
  '-P',
  '-std=c89 -pedantic -Wall -Wtraditional',
  '-xc++ -std=c++23 -pedantic -Wundef',
  '-xassembler-with-cpp -dD',
  '-traditional-cpp -C',
  '-CC -dU -dI',
  '-K -e sjis',
  '--multiline -trigraphs',
  '-fpreprocessed',
  '-fdirectives-only',
];

const edit = fc.tuple(
  fc.nat(),
  fc.nat(6),
  fc.oneof(fc.constant(''), fc.constantFrom(...PIECES), fc.constantFrom(...PIECES)),
);
const fixtures = readdirSync(FOLDER).flatMap((name) =>
  name.includes('.') ? readFileSync(join(FOLDER, name), 'latin1') : [],
);

test.for([
  ['the lexer and the directives', fc.constantFrom(...fixtures)],
  ['the parser of conditions', conditionProgram],
] as const)('%s survive mutation', { timeout: 120_000 + numRuns * 20 }, async ([, source]) => {
  const survives = async (original: string, edits: [number, number, string][], options: string) => {
    const text = edits.reduce((last, [place, removed, added]) => {
      const at = place % (last.length + 1);
      return last.slice(0, at) + added + last.slice(at + removed);
    }, original);
    const input = Buffer.from(text, 'latin1');
    const { diagnostics, messages } = await cpp(['-undef', '-Iheaders', ...options.split(' ')], {
      cwd: FOLDER,
      input,
      probe: false,
    });
    expect(diagnostics.filter(({ code }) => code === 'stack-exhausted')).toEqual([]);
    expect(messages).not.toMatch(/:(undefined|NaN)|undefined:/);
  };
  const edits = fc.array(edit, { minLength: 1, maxLength: 12 });
  await fc.assert(fc.asyncProperty(source, edits, fc.constantFrom(...OPTIONS), survives), { seed, numRuns });
});

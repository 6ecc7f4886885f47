// The loop in WebAssembly must be invisible: the lexer alone, which the compilers judge, gives what is expected.

import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dialectOf } from '../../src/preprocessor/index.js';
import { Lexer } from '../../src/preprocessor/lexing/lexer.js';
import { PlainLines } from '../../src/preprocessor/lexing/plain-lines.js';
import { Spellings } from '../../src/preprocessor/spellings.js';
import { flagsOf, Kind, kindOf } from '../../src/preprocessor/token.js';
import { EXECUTABLE } from '../support/project.js';

const CLANG = { family: 'clang', version: 19 };
const DIALECTS = [
  { language: 'c', standard: 1989, strict: true },
  { language: 'c', standard: 1989, strict: false },
  { language: 'c', standard: 2017, strict: false },
  { language: 'c', standard: 2023, strict: true, compiler: CLANG },
  { language: 'objective-c', standard: 2011, strict: false },
  { language: 'c++', standard: 1998, strict: true },
  { language: 'c++', standard: 2020, strict: false, compiler: CLANG },
].flatMap((language) => [false, true].map((pedantic) => dialectOf(language, pedantic)));

const PIECES = [
  ...Array(12).fill('\n'),
  ...Array(8).fill(' '),
  ...[
    '\n#',
    '\n # ',
    '\n#include',
    '\n#include_next ',
    '\n#define ',
    '\n#if ',
    '\n%:',
    '\n#embed ',
    '\n#import ',
  ],
  ...'a L u8 R e p _x include defined true and not_eq import export __VA_ARGS__ __has_include('.split(' '),
  ...'0 1e 0x1p 1. .5 \'a\' "s" "\\"" "a\\" <a.h> <b/*c.h> /*c*/ /*/ // /* */ R"(r)"'.split(' '),
  ...'+ - . .. < > : :: % = # ## & | * / ( ) , @ $ ` ? " \' \\'.split(' '),
  ...['\t', '\f', '\0', '\\\n', '\\u00e9', 'é', '??=', 'w'.repeat(55), 'w'.repeat(16)],
];

function lexed(lexer, text) {
  const { tokens, offsets, lineStarts, directives, notes } = lexer.lex(
    Buffer.from(text),
    lexer.dialect.trigraphs,
  );
  const spell = (token) => (kindOf(token) < Kind.Directive ? lexer.spellings.textOf(token) : token);
  return JSON.stringify({
    tokens: Array.from(tokens, (token, at) => [offsets[at], kindOf(token), flagsOf(token), spell(token)]),
    lineStarts: [...lineStarts],
    directives,
    notes,
  });
}

class CountingLexer extends Lexer {
  ownLines = 0;

  line() {
    this.ownLines++;
    super.line();
  }
}

const plain = new PlainLines();

test('random text is lexed alike with and without it, as dialects and tables of spellings take turns', () => {
  const tables = [new Spellings(), new Spellings()];
  tables[1].internText('its ids are others');
  const pairs = DIALECTS.flatMap((dialect) =>
    tables.map((table) => [new Lexer(dialect, table, plain), new Lexer(dialect, table, null)]),
  );
  const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 40, size: 'max' });
  const agree = ([fast, alone], pieces) => {
    const text = `${pieces.join('')}\n`;
    expect(lexed(fast, text)).toBe(lexed(alone, text));
    // The same bytes must have the same id, whoever has hashed them.
    expect(fast.lex(Buffer.from(text), false).tokens).toEqual(alone.lex(Buffer.from(text), false).tokens);
  };
  fc.assert(fc.property(fc.constantFrom(...pairs), texts, agree), {
    seed: Number(process.env.CPPGRAPH_SEED ?? 1),
    numRuns: Number(process.env.CPPGRAPH_PROGRAMS ?? 15_000),
  });
});

test.for([
  ['as many tokens as bytes', ';'.repeat(65_535)],
  ['as many directives as there can be', '#\n'.repeat(70_000)],
  ['empty lines', '\n'.repeat(140_000)],
  ['a line longer than a window', `a\n${'b '.repeat(40_000)}\nc`],
  ['comments across the ends of windows', `x /*${'\n *'.repeat(1000)}/ y\n`.repeat(50)],
  ['more words than it keeps', Array.from({ length: 40_000 }, (_, n) => `n${n % 30_000}\n`).join('')],
  ['a spliced comment in a later window', `${'a // b\n'.repeat(10_000)}// c \\\n d\ne`],
])('%s', ([, text]) => {
  const [fast, alone] = [plain, null].map((loop) => new Lexer(DIALECTS[4], new Spellings(), loop));
  expect(lexed(fast, `${text}\n`) === lexed(alone, `${text}\n`)).toBe(true);
});

test('by default it takes the ordinary lines, and leaves the others', () => {
  const lexer = new CountingLexer(DIALECTS[4], new Spellings());
  lexed(
    lexer,
    '#include <a.h>\n#define M(x) ((x) << 1u) /* a\n b */\nputs("a\\n"); // c\n\nw = L"wide";\nx;\n',
  );
  expect(lexer.ownLines).toBe(1);
});

test('the command does without it where Node has no WebAssembly', () => {
  const args = ['--jitless', EXECUTABLE, 'cpp', '-P', '-nostdinc', '-'];
  const { stdout } = spawnSync(process.execPath, args, {
    input: '#define A 1 /* c */\nA\n',
    encoding: 'utf8',
  });
  expect(stdout.trim()).toBe('1');
});

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { SIGHTINGS_BEFORE_JOINING } from '../../src/scan/replay/whole-files.js';
import { compileDatabase } from './project.js';
import { writeTree } from './tree.js';

// Few names and few files, so that they meet often.
const name = fc.constantFrom('A', 'B', 'C', 'D', 'N1', 'F');
export const HEADERS = ['p.h', 'q.h', 'r.h', 's.h', 'sub/t.h'];
const header = fc.constantFrom(...HEADERS);
const SOURCES = ['m1.c', 'm2.c', 'm3.c', 'm4.c'];

const include = fc
  .tuple(header, fc.boolean())
  .map(([file, angled]) => (angled ? `#include <${file}>` : `#include "${file}"`));
const simpleLine = fc.oneof(
  { weight: 5, arbitrary: include },
  {
    weight: 3,
    arbitrary: fc
      .tuple(name, fc.oneof(name, fc.constantFrom('0', '1', '2')))
      .map(([a, b]) => `#define ${a} ${b}`),
  },
  { weight: 2, arbitrary: fc.tuple(name, name).map(([a, b]) => `${a} F(${b})`) },
  name.map((a) => `#undef ${a}`),
  fc.constantFrom(
    '#define F(x) G(x, __COUNTER__)',
    '#define G(x, n) H(n) x',
    '#define H(n) N##n',
    '#pragma once',
    '#error no',
  ),
  fc.tuple(fc.constantFrom('push', 'pop'), name).map(([verb, a]) => `#pragma ${verb}_macro("${a}")`),
);
const condition = fc.oneof(
  name.map((a) => `#ifdef ${a}`),
  name.map((a) => `#if ${a}`),
  header.map((file) => `#if __has_include(<${file}>)`),
  fc.constantFrom('#ifdef __arm__', '#if __INCLUDE_LEVEL__ > 2'),
);
const group = fc.array(simpleLine, { maxLength: 3 }).map((lines) => lines.join('\n'));
const line = fc.oneof(
  { weight: 3, arbitrary: simpleLine },
  fc.tuple(condition, group, group).map(([a, b, c]) => `${a}\n${b}\n#else\n${c}\n#endif`),
);
const text = fc.array(line, { maxLength: 7, size: 'max' }).map((lines) => `${lines.join('\n')}\n`);

const headerPath = fc.tuple(fc.constantFrom('', 'x/', 'y/'), header).map((parts) => parts.join(''));
const writeHeader = fc.tuple(headerPath, text, fc.nat(4)).map(([path, body, guard]) => {
  const macro = `GUARD_${path.replace(/\W/g, '_')}`;
  return { path, content: guard > 0 ? `#ifndef ${macro}\n#define ${macro}\n${body}#endif\n` : body };
});
const writeSource = (path) => fc.record({ path, content: text });
const flags = fc.subarray(['-Ix', '-Iy', '-I.', '-DA', '-DB=0', '-Wundef']).map((some) => some.join(' '));
const writeDatabase = fc
  .array(
    fc.tuple(flags, fc.constantFrom(...SOURCES), fc.constantFrom(1, 2, 3, SIGHTINGS_BEFORE_JOINING + 2)),
    {
      minLength: 2,
      maxLength: 5,
    },
  )
  .map((entries) => ({
    path: 'compile_commands.json',
    // Repeats let whole files be joined. The depth keeps unguarded cycles short.
    content: compileDatabase(
      entries.flatMap(([some, source, copies]) =>
        Array.from({ length: copies }, (_, n) => `-fmax-include-depth=6 ${some} -o ${n}.o ${source}`),
      ),
    ),
  }));

/** The edits that make a first project. */
export const randomProject = fc
  .tuple(
    fc.array(writeHeader, { minLength: 8, maxLength: 14 }),
    writeDatabase,
    ...SOURCES.map((path) => writeSource(fc.constant(path))),
  )
  .map((edits) => edits.flat());

export const randomEdit = fc.oneof(
  { weight: 4, arbitrary: writeHeader },
  { weight: 2, arbitrary: writeSource(fc.constantFrom(...SOURCES)) },
  { weight: 2, arbitrary: headerPath.map((path) => ({ path, content: null })) },
  writeDatabase,
);

const unreadLine = fc.constantFrom('', '/* */', '#define OWN A', '#undef OWN', 'OWN');

/** Puts a few lines somewhere in a source, and uses every name at its end. */
export const randomLineEdit = fc
  .tuple(fc.constantFrom(...SOURCES), fc.nat(), fc.oneof(line, unreadLine), fc.boolean())
  .map(([path, place, added, replaces]) => ({
    path,
    apply(content) {
      const lines = content.split('\n');
      const at = place % lines.length;
      lines.splice(at, Number(replaces && !/^#(if|el|end)/.test(lines[at])), added);
      return `${lines.join('\n')}\nA F(B) C D N1 F(0)\n`;
    },
  }));

export function applyEdit(root: string, { path, content }) {
  if (content === null) rmSync(join(root, path), { force: true });
  else writeTree(root, { [path]: content });
}

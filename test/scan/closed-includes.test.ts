// In a like unit, the includes of inc/hub.h find their headers closed, and are passed by a table from the second unit on.
// In an odd one, one thing differs, so that an include comes to something else.

import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scan } from '../../src/index.js';
import { makeProject, scanFolder } from '../support/project.js';
import { dumpDatabase } from '../support/views.js';

const guarded = (guard, text = '') => `#ifndef ${guard}\n#define ${guard}\n${text}\n#endif\n`;

const FILES = {
  'inc/hub.h': '#include <a.h>\n#include <b.h>\n#include <a.h>\n',
  'inc/a.h': guarded('A_H'),
  'inc/b.h': guarded('B_H'),
};

/** `like`, `odd` and what they have in `common` give a unit's `flags`, its text `before` the include of the hub, and that `include`. */
const CASES = {
  'a guard that is not defined': { odd: { before: '#include <a.h>' } },
  'a guard that has been undefined': { odd: { before: '#include <a.h>\n#include <b.h>\n#undef B_H' } },
  'a guard that the unit defines, and that counts as used only if its header is new': {
    common: { before: '#include <a.h>\n#ifdef READ\n#include <b.h>\n#undef B_H\n#endif\n#define B_H' },
    like: { flags: '-DREAD' },
  },
  'another search path': {
    files: { 'other/b.h': guarded('OTHER_H'), 'none/c.h': '' },
    common: { before: '#include "inc/a.h"\n#include "inc/b.h"' },
    like: { flags: '-Inone' },
    odd: { flags: '-Iother' },
  },
  'a computed name': {
    files: { 'inc/hub.h': '#include <a.h>\n#include PORT\n#include <a.h>\n', 'inc/c.h': guarded('C_H') },
    like: { flags: '-DPORT=\\"b.h\\"' },
    odd: { flags: '-DPORT=\\"c.h\\"' },
  },
  'a hub that a link puts into another folder': {
    files: { 'inc/hub.h': '#include "a.h"\n', 'other/a.h': guarded('OTHER_H') },
    link: ['../inc/hub.h', 'other/hub.h'],
    odd: { include: '#include "other/hub.h"' },
    like: { include: '#include "inc/hub.h"' },
  },
  'where #include_next goes on from': {
    files: {
      'inc/hub.h': '#include_next <b.h>\n',
      'inc/beside.h': '#include "hub.h"\n',
      'last/b.h': guarded('LAST_H'),
    },
    common: { before: '#include "last/b.h"' },
    like: { include: '#include "hub.h"' },
    odd: { include: '#include <beside.h>' },
  },
  'a hub that is read as a system header': {
    files: { 'inc/system.h': '#pragma GCC system_header\n#include <hub.h>\n' },
    // With headers that are borrowed for a GCC, a system header would be lexed apart, and have rows of its own.
    target: 'macos',
    odd: { include: '#include <system.h>' },
  },
  'a #pragma once that has not been met': {
    files: { 'inc/b.h': '#pragma once\n#define B\n' },
    odd: { before: '#include <a.h>' },
  },
  'a guard beside a #pragma once elsewhere': {
    files: { 'inc/a.h': '#pragma once\n' },
    odd: { before: '#include <a.h>' },
  },
  'the limit of depth': {
    files: { 'inc/deeper.h': '#include <hub.h>\n' },
    odd: { flags: '-fmax-include-depth=3', include: '#include <deeper.h>' },
  },
  'a remark that only -Wtraditional gives between two includes': {
    files: { 'inc/hub.h': '#include <a.h>\n#include <b.h>\n  #include <c.h>\n', 'last/c.h': '' },
    odd: { flags: '-Wtraditional' },
  },
  'a name between two includes that becomes a macro': {
    files: { 'inc/hub.h': '#include <a.h>\nlate\n#include <b.h>\n' },
    odd: { flags: '-Dlate' },
  },
  "Microsoft's search beside each open file": {
    files: {
      'inc/hub.h': '#include "b.h"\n',
      'inc/b.h': undefined,
      'last/b.h': guarded('B_H'),
      'other/via.h': '#include <hub.h>\n',
      'other/b.h': guarded('OTHER_H'),
    },
    target: 'msvc',
    odd: { include: '#include "other/via.h"' },
  },
};

test.for(Object.entries(CASES))(
  '%s',
  async ([, { files, link, target = 'x86_64', common, like, odd }], { skip }) => {
    skip(link !== undefined && process.platform === 'win32');
    const units = [like, like, odd, odd, like].map((unit) => {
      const {
        flags = '',
        before = '#include <a.h>\n#include <b.h>',
        include = '#include <hub.h>',
      } = { ...common, ...unit };
      return { flags, text: `${before}\n${include}\n` };
    });
    const nameOf = ({ text }) => (text === units[0].text ? 'like.c' : 'odd.c');
    const headers = Object.entries({ ...FILES, ...files }).filter(([, text]) => text !== undefined);
    const root = makeProject(
      Object.fromEntries([...headers, ...units.map((unit) => [nameOf(unit), unit.text])]),
      units.map((unit, index) => `${unit.flags} -Iinc -Ilast -o ${index}.o ${nameOf(unit)}`),
    );
    if (link) symlinkSync(link[0], join(root, link[1]));
    const { result } = await scanFolder(root, { targets: [target] });
    const db = join(root, 'plain.db');
    await scan({ cwd: root, root, db, probe: false, jobs: 1, targets: [target], replay: false });
    expect(dumpDatabase(result.db, { byUnit: true })).toEqual(dumpDatabase(db, { byUnit: true }));
  },
);

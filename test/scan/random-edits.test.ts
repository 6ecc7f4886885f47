import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scan } from '../../src/index.js';
import { Scanner } from '../../src/scan/scanner.js';
import { applyEdit, randomEdit, randomProject } from '../support/random-project.js';
import { makeTree } from '../support/tree.js';
import { dumpViews } from '../support/views.js';

const numRuns = Number(process.env.CPPGRAPH_TEST_RUNS ?? 5);

// What the queries read besides the views.
const more = {
  skipped: `SELECT DISTINCT f.path, c.line, names FROM skipped_names JOIN conditional c ON c.id = conditional_id JOIN file f ON f.id = file_id
            JOIN branch USING (conditional_id) JOIN target_segment USING (segment_id) WHERE state != 1`,
  unused: `SELECT DISTINCT t.name, n.text, d.line FROM unused_in_unit JOIN definition d ON d.id = definition_id JOIN name n ON n.id = name_id
           JOIN target_segment USING (segment_id) JOIN target t ON t.id = target_id`,
  files:
    'SELECT path, hash, hex(code_lines), guard FROM file_in_use WHERE hash NOT NULL AND id IN (SELECT file_id FROM segment)',
  duplicates:
    'SELECT name_id, file_id, line, body FROM definition GROUP BY name_id, origin, file_id, line, col, params, body, is_guard HAVING count(*) > 1',
};

test.each(['cold', 'warm'])(
  'after each random edit, a %s rescan equals a fresh scan without replay',
  async (caches) => {
    let reused = 0;
    const property = fc.asyncProperty(
      randomProject,
      fc.array(randomEdit, { minLength: 6, maxLength: 6 }),
      async (project, edits) => {
        const root = makeTree();
        for (const edit of project) applyEdit(root, edit);
        const options = {
          cwd: root,
          root,
          probe: false,
          jobs: caches === 'cold' ? 3 : 1,
          targets: ['x86_64', 'arm-linux-gnueabi'],
        };
        const scanner = new Scanner(options, caches === 'cold');
        try {
          for (const edit of [project[0], ...edits]) {
            applyEdit(root, edit);
            const result = await scanner.scan();
            reused += result.scanned > 0 ? result.reused : 0;
            const fresh = await scan({
              ...options,
              db: join(makeTree(), 'fresh.db'),
              jobs: 1,
              replay: false,
            });
            expect(dumpViews(result.db, { byUnit: true, more })).toEqual(
              dumpViews(fresh.db, { byUnit: true, more }),
            );
            expect(result.targets).toEqual(fresh.targets);
          }
        } finally {
          scanner.close();
        }
      },
    );
    await fc.assert(property, { seed: caches === 'cold' ? 1 : 2, numRuns, endOnFailure: true });
    expect(reused).toBeGreaterThan(0);
  },
  numRuns * 30_000,
);

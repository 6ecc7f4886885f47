import { spawnSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';
import { scan } from '../../src/index.js';
import { cppgraph, makeProject } from '../support/project.js';
import { lacks } from '../support/tools.js';

/** A file name with all that means something in DOT, Mermaid, XML, a URI or a terminal. */
const ODD = 'a"];b&c<#{0}|`\\\x1b[31m\u009b.h';
const BODY = '"\x1b]0;title\x07\u009b\u202e"';

let root: string;
const run = (...args: string[]) => cppgraph(root, args).stdout;

beforeAll(async () => {
  root = makeProject(
    {
      'main.c': `#include <${ODD}>\n#if defined TEXT && 0\n\n#endif\n#define TEXT [a](b) {0}\n`,
      [ODD]: `#define TEXT ${BODY}\n#define F_EQ =1+1\n#define F_PLUS +1\n#define F_MINUS -1\n#define F_AT @x\n#define F_LIST "a",b\n#if TYPO\n#endif\n`,
    },
    ['-I. main.c'],
  );
  await scan({ cwd: root, root, probe: false, jobs: 1, targets: ['x86_64'] });
});

test.each([
  ...[
    'defines TEXT',
    'uses TYPO',
    'unused',
    'deps main.c --tree',
    'why main.c:3',
    `why ${ODD}`,
    'cost --edges',
    'check',
    'sql SELECT*FROM/**/definitions',
  ],
  ...['defines TEXT --format csv', 'defines TEXT --format json', 'check --format sarif'],
  ...['dot', 'mermaid', 'gexf', 'json'].map((format) => `graph includes --format ${format}`),
])('no control code from a source gets out of %j', (command) => {
  const output = run(...command.split(' '));
  expect(output.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(output).toMatch(/x1b|u001b/);
});

test('JSON still holds the text itself', () => {
  expect(JSON.parse(run('defines', 'TEXT', '--format', 'json'))[0]).toMatchObject({ file: ODD, body: BODY });
});

test('a CSV cell is never a formula', () => {
  const rows = run(
    'sql',
    "SELECT body FROM definitions WHERE name GLOB 'F_*' ORDER BY line",
    '--format',
    'csv',
  );
  expect(rows).toBe(`body\n'=1+1\n'+1\n'-1\n'@x\n"""a"",b"\n`);
});

test.skipIf(lacks('dot'))('Graphviz reads two nodes and one edge', () => {
  const drawn = spawnSync('dot', ['-Tsvg'], { input: run('graph', 'includes'), encoding: 'utf8' });
  expect([drawn.stderr, drawn.stdout.match(/class="(node|edge)"/g)?.length]).toEqual(['', 3]);
  expect(drawn.stdout).toContain('>a&quot;];b&amp;c&lt;#{0}|`\\\\x1b[31m\\x9b.h<');
});

test('a Mermaid label holds only plain characters and entities', () => {
  const [header, odd, ...rest] = run('graph', 'includes', '--format', 'mermaid').trimEnd().split('\n');
  expect([header, ...rest]).toEqual(['flowchart LR', '  n1("main.c")', '  n1 --> n0']);
  expect(odd).toMatch(/^ {2}n0\["([\w.]|#\d+;)+"\]$/);
});

test('graphology reads the GEXF and the JSON back', async () => {
  const { DirectedGraph } = (await import('graphology')).default;
  const { parse } = await import('graphology-gexf');
  const graph = parse(DirectedGraph, run('graph', 'includes', '--format', 'gexf'));
  expect([graph.order, graph.size, graph.getNodeAttribute('n1', 'kind')]).toEqual([2, 1, 'unit']);
  expect(
    DirectedGraph.from(JSON.parse(run('graph', 'includes', '--format', 'json'))).outNeighbors('main.c'),
  ).toEqual([ODD]);
});

test('SARIF has a rule, a place and a fingerprint for each result, and no link or placeholder from a source', () => {
  const { version, runs } = JSON.parse(run('check', '--format', 'sarif'));
  const [{ tool, results, originalUriBaseIds }] = runs;
  expect([version, originalUriBaseIds.SRCROOT.uri]).toEqual(['2.1.0', `file://${root}/`]);
  expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual([
    'undefined-in-condition',
    'conflicting-definition',
  ]);
  const { artifactLocation, region } = results[0].locations[0].physicalLocation;
  expect(artifactLocation.uri).toMatch(/^[\w.%]+$/);
  expect([decodeURIComponent(artifactLocation.uri), region.startLine]).toEqual([ODD, 7]);
  expect(results[1]).toMatchObject({
    level: 'error',
    partialFingerprints: { 'cppgraph/v1': expect.any(String) },
  });
  expect(results[1].message.text).toContain('`\\[a\\](b) {{0}}`');
});

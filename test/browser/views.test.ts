// Every view of the example's report, once by mouse and once by keyboard, against the command line.
import { beforeAll, describe, expect, test } from 'vitest';
import { EXAMPLE, type Report, reportOn, TARGETS } from '../report/support.js';
import { cppgraph } from '../support/project.js';
import { lacks } from '../support/tools.js';
import { useBrowser } from './support.js';

const open = useBrowser();
let report: Report;
beforeAll(async () => {
  report = await reportOn(EXAMPLE);
});

describe.skipIf(lacks('chromium')).for(['mouse', 'keyboard'] as const)('by %s', (device) => {
  test('the overview has the figures of the command line, and each leads to what it counts', async () => {
    const { page, use, goTo, texts } = await open(report.path);
    const [{ units }] = report.ask('targets', '-t', 'riscv');
    const [{ files, macros }] = report.ask(
      'sql',
      `SELECT (SELECT count(*) FROM (SELECT file FROM units WHERE target = 'riscv'
                                     UNION SELECT included FROM includes WHERE target = 'riscv')) AS files,
              (SELECT count(DISTINCT name) FROM definitions WHERE target = 'riscv') AS macros`,
    );
    const differing = report.ask('diff', 'x86_64', 'riscv').filter(({ kind }) => kind === 'macro').length;
    const findings = report.ask('check').length;
    const figures = [
      ['[aria-label=riscv]', `${units} units`, `${units} files`],
      ['[aria-label=riscv]', `${files} files`, `${files} files`],
      ['[aria-label=riscv]', `${macros} macros`, `${macros} macros`],
      ['.pair:nth-child(2)', `${differing} macros differ`, `${differing} macros`],
      ['[aria-label=Findings]', `All ${findings} →`, `${findings} findings`],
    ];
    for (const [card, name, heading] of figures) {
      await use(device, page.locator(card).getByRole('link', { name }));
      expect(await texts('h1')).toEqual([heading]);
      await goTo('overview');
    }
    const [share] = await texts('.pair:nth-child(2) .figure');
    const printed = cppgraph(EXAMPLE, ['diff', 'x86_64', 'riscv', '--db', report.db]).stdout;
    expect(printed.replaceAll(' %', '%')).toContain(share);

    const totals = new Map();
    for (const { file, addedSize } of report.ask('cost'))
      totals.set(file, (totals.get(file) ?? 0) + addedSize);
    const costliest = [...totals].sort((a, b) => b[1] - a[1]).slice(0, 10);
    const paths = page.locator('[aria-label="Costliest headers"] .path');
    expect(await paths.evaluateAll((all) => all.map((path) => path.title))).toEqual(
      costliest.map(([file]) => file),
    );
  });

  test('the include graph opens from folders to a file, and on to the #include', async () => {
    const { page, use, link, node, labels, hash, texts } = await open(report.path);
    await use(device, link('Includes'));
    expect(await labels()).toEqual([
      'app/',
      'config/',
      'drivers/',
      'kernel/',
      'lib/',
      'port/',
      'system headers',
    ]);
    await use(device, node('kernel/'));
    expect(await texts('.node:has(.cycle-sign) .label').then((all) => all.sort())).toEqual([
      'task.h',
      'timer.h',
    ]);
    expect(await page.locator('.edge.cycle').count()).toBe(2);
    await use(device, link('Close kernel/'));
    await use(device, node('port/'));
    await use(device, node('port/port.h'));
    expect(await hash()).toBe('includes?file=port/port.h');
    expect(await labels()).toEqual([
      'bits.h',
      'board.h',
      'board.h',
      'board.h',
      'config.h',
      'dma.h',
      'mmio.h',
      'port.h',
      'spi.h',
      'system headers',
      'task.h',
      'timer.h',
      'uart.h',
    ]);
    const units = report
      .ask('cost')
      .flatMap(({ file, units }) => (file === 'port/port.h' ? String(units) : []));
    expect(await texts('.figures td:nth-child(2)')).toEqual(units);

    const edge = page.locator(
      '.edge[aria-label="port/port.h:13 includes port/riscv/board.h, only on riscv"]',
    );
    expect(await edge.locator('.wire.target-2, .shape.target-2').count()).toBe(2);
    await use(device, device === 'mouse' ? edge.locator('.shape') : link('line 13'));
    expect(await texts('.line.current .text')).toEqual(['#include "riscv/board.h"']);
  });

  test('the macro graph follows pasted names, beside the values and uses', async () => {
    const { page, use, node, labels, texts, link } = await open(report.path, 'macro?name=LOG');
    expect(await labels()).toEqual([
      'CONFIG_LOG_LEVEL',
      'LOG',
      'LOG_ENABLED',
      'LOG_LEVEL_ERROR',
      'LOG_LEVEL_INFO',
    ]);
    expect(await texts('.edge:has(.paste-sign) title').then((all) => all.sort())).toEqual([
      'LOG_ENABLED pastes together LOG_LEVEL_ERROR',
      'LOG_ENABLED pastes together LOG_LEVEL_INFO',
    ]);
    await use(device, node('LOG_LEVEL_INFO'));
    expect(await labels()).toEqual(['LOG_ENABLED', 'LOG_LEVEL_INFO']);
    expect(await texts('.value')).toEqual([`= ${report.ask('defines', 'LOG_LEVEL_INFO')[0].value}`]);
    const uses = report.ask('uses', 'LOG_LEVEL_INFO');
    expect(await texts('[aria-label=Uses] .count')).toEqual([String(uses.length)]);
    await use(device, page.locator('summary'));
    await use(device, link(`line ${uses[0].line}`));
    expect((await texts('.line.current .text'))[0]).toContain('LOG(INFO');
  });

  test('the matrix filters and sorts', async () => {
    const { page, use, link, button, rows, hash, tabTo, press } = await open(report.path);
    await use(device, link('Matrix'));
    await use(device, button('Unused'));
    expect((await rows()).map(([name]) => name)).toEqual(
      report.ask('unused').map(({ name, verdict }) => name + verdict),
    );
    await use(device, button('Unused'));
    await use(device, button('Differs'));
    if (device === 'mouse') await page.getByLabel('Origin').selectOption('project,command-line');
    else await tabTo(page.getByLabel('Origin')).then(() => press('ArrowDown'));
    await (device === 'mouse'
      ? page.getByRole('searchbox').click()
      : press('Shift+Tab', 'Shift+Tab', 'Shift+Tab'));
    await press(...'_base');
    await use(device, page.locator('thead').getByRole('link', { name: 'riscv' }));
    const valuesOf = (name: string) => {
      const found = report.ask('defines', name);
      return TARGETS.map((wanted) => found.find(({ target }) => target === wanted)?.value ?? 'not defined');
    };
    expect((await rows()).map((row) => row.slice(0, 4))).toEqual(
      ['TIMER_BASE', 'UART_BASE', 'SPI_BASE', 'DMA_BASE'].map((name) => [`${name}≠`, ...valuesOf(name)]),
    );
    await use(device, link('DMA_BASE'));
    expect(await hash()).toBe('macro?name=DMA_BASE');
    expect(await page.locator('.absent .target-name').allTextContents()).toEqual(['x86_64', 'riscv']);
  });

  test('the treemap zooms, and its table has the costs of the command line', async () => {
    const { page, use, link, button, hash, texts } = await open(report.path);
    await use(device, link('Cost'));
    await use(device, button('riscv'));
    const folder = page.locator('.tile[title^="drivers/:"]');
    await use(device, device === 'mouse' ? folder.locator('span') : folder);
    const costs = report.ask('cost', '-t', 'riscv').filter(({ file }) => file.startsWith('drivers/'));
    expect(await texts('h1')).toEqual([`${costs.length} headers`]);
    const shown = await page
      .locator('.table tbody tr')
      .evaluateAll((rows) =>
        rows.map((row) => [...row.querySelectorAll('[title]')].map(({ title }) => title.replaceAll(',', ''))),
      );
    expect(shown).toEqual(
      costs.map((row) => [row.file, row.units, row.size, row.expandedSize, row.addedSize].map(String)),
    );
    await use(device, page.locator('.tile.file').first());
    expect(await hash()).toBe(`includes?t=riscv&file=${costs[0].file}`);
  });

  test('the source shows who compiles a line and why, and links its macros and includes', async () => {
    const { page, use, link, hash, texts, tabTo, press } = await open(report.path);
    await use(device, link('Source'));
    await use(device, link(/uart\.c$/));
    if (device === 'mouse') await use(device, page.locator('[data-line="4"] .gutter'));
    else await tabTo(page.locator('.listing')).then(() => press(...Array(4).fill('ArrowDown')));
    const marks = await page
      .locator('.line.current .gutter .mark')
      .evaluateAll((all) => all.map((mark) => mark.matches('.on')));
    expect(marks).toEqual(report.ask('why', 'drivers/uart.c:4').map(({ active }) => active));
    expect(await texts('[data-line="3"] .remark')).toEqual([' skipped: BOARD_HAS_DMA is not defined']);
    expect(await texts('.why .badge, .why .reading')).toEqual([
      'skipped',
      'BOARD_HAS_DMA is not defined',
      'compiled',
      'BOARD_HAS_DMA is 1',
    ]);
    await use(device, link('"drivers/dma.h"'));
    expect(await hash()).toBe('source?file=drivers/dma.h');
    await use(device, link('CPU_IDLE'));
    expect(await texts('.definition .path')).toEqual(
      report
        .ask('defines', 'CPU_IDLE')
        .map(({ file, line }) => `${file}:${line}`)
        .sort(),
    );
  });

  test('the findings are those of check, by rule and target, each linked to its line', async () => {
    const { use, link, button, texts } = await open(report.path);
    const messages = (...args: string[]) =>
      report.ask('check', ...args).map(({ message }) => message.replaceAll('`', ''));
    await use(device, link('Findings'));
    expect(await texts('.finding p')).toEqual(messages());
    await use(device, link(/^conflicting-definition/));
    expect(await texts('.finding p')).toEqual(messages('--only', 'conflicting-definition'));
    await use(device, button('x86_64'));
    expect(await texts('.empty h2')).toEqual(['Nothing found']);
    await use(device, button('All'));
    await use(device, link(/board\.h:17$/));
    expect(await texts('.line.current .text')).toEqual(['#define CONSOLE_BAUD 57600']);
  });
});

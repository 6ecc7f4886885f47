// Makes docs/images/report.png: the example's include graph, with every folder open.
import './ensure-installed.js';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const { openDatabase, scan, writeReport } = await import('../dist/index.js');
const { launchChromium, settled } = await import('../test/browser/chromium.js');

const at = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const root = at('examples/firmware');
const scratch = mkdtempSync(join(tmpdir(), 'cppgraph-screenshot-'));
const browser = await launchChromium();
try {
  const { db } = await scan({ cwd: root, root, probe: false, db: join(scratch, 'cppgraph.db') });
  const store = openDatabase(db);
  const { path } = await writeReport(store, { cwd: scratch }).finally(() => store.close());
  const page = await browser.newPage({ viewport: { width: 1440, height: 780 }, deviceScaleFactor: 1.5 });
  await page.goto(`${pathToFileURL(path)}#includes`);
  await page.getByRole('link', { name: 'Open all' }).click();
  await page.mouse.move(0, 0);
  await settled(page);
  await page.screenshot({ path: at('docs/images/report.png') });
  console.log('Wrote docs/images/report.png');
} finally {
  await browser.close();
  rmSync(scratch, { recursive: true, force: true });
}

import { pathToFileURL } from 'node:url';
import type { Browser, Locator } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { launchChromium, settled } from './chromium.js';

/** One browser for the tests of a file. Each of its pages fails its test on a console error or a request. */
export function useBrowser() {
  let browser: Promise<Browser> | undefined;
  afterAll(async () => (await browser)?.close());

  return async (path: string, hash = '', options = {}) => {
    browser ??= launchChromium();
    const page = await (await browser).newPage({
      viewport: { width: 1440, height: 900 },
      offline: true,
      ...options,
    });
    page.setDefaultTimeout(20_000);
    const url = pathToFileURL(path).href;
    const faults: string[] = [];
    page.on(
      'console',
      (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()),
    );
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'request',
      (request) => request.url().split('#')[0] !== url && faults.push(`request for ${request.url()}`),
    );
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });

    const goTo = async (to: string) => {
      await page.goto(`${url}#${to}`);
      await settled(page);
    };
    const press = async (...keys: string[]) => {
      for (const key of keys) {
        await page.keyboard.press(key);
        await settled(page);
      }
    };
    const tabTo = async (target: Locator) => {
      const element = await target.elementHandle();
      const isBehind = await element.evaluate(
        (it) => it.compareDocumentPosition(document.activeElement) === Node.DOCUMENT_POSITION_FOLLOWING,
      );
      for (let presses = 0; !(await element.evaluate((it) => it === document.activeElement)); presses++) {
        if (presses === 200) throw new Error(`Tab never reaches ${target}`);
        await page.keyboard.press(isBehind ? 'Shift+Tab' : 'Tab');
      }
    };
    await goTo(hash);
    return {
      page,
      goTo,
      press,
      tabTo,
      /** Uses a link or button with the given device alone. */
      use: async (device: 'mouse' | 'keyboard', target: Locator) => {
        if (device === 'mouse') await target.click();
        else await tabTo(target).then(() => page.keyboard.press('Enter'));
        await settled(page);
      },
      hash: () => page.evaluate(() => decodeURIComponent(location.hash.slice(1))),
      texts: (selector: string) => page.locator(selector).allTextContents(),
      link: (name: string | RegExp) => page.getByRole('link', { name, exact: true }).first(),
      button: (name: string | RegExp) => page.getByRole('button', { name, exact: true }),
      /** A graph's node, by its path or name. */
      node: (name: string) => page.locator(`.node:is([aria-label="${name}"], [aria-label^="${name};"])`),
      labels: async () => (await page.locator('.node .label').allTextContents()).sort(),
      rows: () =>
        page
          .locator('.table tbody tr')
          .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent))),
    };
  };
}

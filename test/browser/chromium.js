// Plain JavaScript, so that the tests, the benchmark and the screenshot script can all use it.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

export function launchChromium() {
  const executablePath = (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find((path) => existsSync(path));
  if (!executablePath) throw new Error('chromium is not on PATH (Debian: apt-get install chromium)');
  return chromium.launch({ executablePath });
}

/** Waits until the report shows what its address says, with nothing left to unpack. */
export function settled(page) {
  return page.evaluate(async () => {
    const isReady = () =>
      document.querySelector('main')?.dataset.route === location.hash &&
      !document.querySelector('[aria-busy=true]');
    do await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    while (!isReady());
  });
}

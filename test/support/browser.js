import fs from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const onPath = (process.env.PATH ?? '')
    .split(path.delimiter)
    .flatMap((folder) => names.map((name) => path.join(folder, name)));
  return process.env.CHROMIUM_PATH ?? onPath.find((file) => fs.existsSync(file));
}

/** Call in a `before` hook with Mocha's `this`. Without a browser the suite is skipped, except in CI. */
export function launchBrowser(mochaContext) {
  const executablePath = findChromium();
  if (!executablePath && process.env.CI) throw new Error('no Chromium on PATH; install it or set CHROMIUM_PATH');
  if (!executablePath) mochaContext.skip();
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

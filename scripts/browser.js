import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

// The headless shell starts no window around each page, which nearly halves a short test.
const NAMES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
];

/** The Chromium to test with: CHROMIUM_PATH, one on the PATH, or Playwright's own. */
export function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const candidates = [process.env.CHROMIUM_PATH, ...onPath, chromium.executablePath()];
  return candidates.find((path) => path && existsSync(path));
}

/** With `webgpu`, a machine without a GPU gets the SwiftShader software adapter. */
export function launchOptions({ webgpu = true } = {}) {
  const quiet = ['--disable-background-networking', '--disable-component-update'];
  return {
    executablePath: findChromium(),
    args: webgpu ? [...quiet, '--enable-unsafe-webgpu'] : quiet,
  };
}

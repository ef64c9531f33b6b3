import { defineConfig } from '@playwright/test';
import { launchOptions } from './scripts/browser.js';

export default defineConfig({
  testDir: 'e2e',
  workers: 2,
  fullyParallel: true,
  timeout: 180_000,
  expect: { timeout: 60_000 },
  forbidOnly: !!process.env.CI,
  reporter: 'list',
  use: { viewport: { width: 1440, height: 900 }, launchOptions: launchOptions() },
  webServer: {
    command: 'node bin/lacuna.js serve --port 0',
    // Playwright puts the named group in the environment, as LACUNA_URL.
    wait: { stdout: /(?<lacuna_url>http:\S+)/ },
  },
});

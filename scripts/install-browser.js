// Makes sure that there is a Chromium for the browser tests.
import { existsSync } from 'node:fs';
import { findChromium } from './browser.js';
import { run } from './shell.js';

if (!findChromium() && process.getuid?.() === 0 && existsSync('/etc/debian_version')) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  run('apt-get', ['update', '-qq'], env);
  ['chromium-headless-shell', 'chromium'].some((name) =>
    run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', name], env),
  );
}
if (!findChromium()) run('npx', ['playwright', 'install', 'chromium', '--no-shell']);
if (!findChromium()) {
  console.error('Could not install Chromium. Install it yourself, or point CHROMIUM_PATH at one.');
  process.exit(1);
}

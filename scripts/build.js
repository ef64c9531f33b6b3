// Builds the studio into dist/studio and the command line into dist/cli.
import './install-packages.js';
import { join } from 'node:path';
import { ROOT } from './shell.js';

const { build } = await import('vite');
for (const config of ['vite.config.ts', 'vite.node.config.ts']) {
  await build({ root: ROOT, configFile: join(ROOT, config), logLevel: 'warn' });
}

// Bundles a suite of studies as the command line is bundled, so that timings are the product's.
import './install-packages.js';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from './shell.js';

const [suite] = process.argv.splice(2, 1);
const { build } = await import('vite');
const { nodeBundle } = await import('./node-bundle.js');
const outDir = join(ROOT, '.cache', suite);
const config = nodeBundle({ main: `studies/${suite}/main.ts` }, outDir, [
  '@playwright/test',
  'prettier',
]);
await build({ ...config, root: ROOT, configFile: false, logLevel: 'warn' });
process.chdir(ROOT);
await import(pathToFileURL(join(outDir, 'main.js')));

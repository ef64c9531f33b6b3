// Builds the studio into dist/studio and the command line into dist/cli.
import './install-packages.js';
import { nodeBundle } from './node-bundle.js';
import { ROOT } from './shell.js';

const { build } = await import('vite');
const common = { root: ROOT, logLevel: 'warn' };
await build({ ...common });
const entries = { main: 'src/cli/main.ts', 'node-worker': 'src/workers/node-worker.ts' };
await build({ ...nodeBundle(entries, 'dist/cli'), ...common, configFile: false });

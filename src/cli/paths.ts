// Relative to the built bundle, in dist/cli.
const here = import.meta.url;

export const STUDIO_FOLDER = new URL('../studio/', here);
export const WORKER_SCRIPT = new URL('./node-worker.js', here);

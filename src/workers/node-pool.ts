import { Worker } from 'node:worker_threads';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { WorkerPool } from './pool.ts';

/** `script` is the built form of node-worker.ts. */
export function nodePool(script: URL, size: number): WorkerPool {
  return new WorkerPool((onCrash) => {
    const worker = new Worker(script);
    worker.on('error', (error) => onCrash(error.message));
    worker.on('exit', (code) => onCrash(`exit code ${code}`));
    return { endpoint: nodeEndpoint(worker), terminate: () => void worker.terminate() };
  }, size);
}

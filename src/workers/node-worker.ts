import { parentPort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { host } from './host.ts';

if (parentPort) expose(host, nodeEndpoint(parentPort));

import { LacunaError } from '../common/errors.ts';
import * as tf from './tf.ts';

let wasmConfigured: Promise<void> | undefined;

async function configureWasm(): Promise<void> {
  const [{ setWasmPaths }, { default: binary }] = await Promise.all([
    import('@tensorflow/tfjs-backend-wasm'),
    // Inlined, so that one path serves the browser and Node, under any base URL.
    import('@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm-simd.wasm?url&inline'),
  ]);
  // Threads need special headers and are unstable when minified. The worker pool replaces them.
  tf.env().set('WASM_HAS_MULTITHREAD_SUPPORT', false);
  const names = ['', '-simd', '-threaded-simd'].map((kind) => `tfjs-backend-wasm${kind}.wasm`);
  setWasmPaths(Object.fromEntries(names.map((name) => [name, binary])), true);
}

export async function activateWasm(): Promise<void> {
  await (wasmConfigured ??= configureWasm());
  if (!(await tf.env().getAsync('WASM_HAS_SIMD_SUPPORT')) || !(await tf.setBackend('wasm'))) {
    throw new LacunaError('Neural methods need WebAssembly SIMD, which is not available here.');
  }
}

/** False if the device could not be opened. */
export async function activateWebGpu(): Promise<boolean> {
  await import('@tensorflow/tfjs-backend-webgpu');
  return tf.findBackendFactory('webgpu') !== null && tf.setBackend('webgpu');
}

export function onWebGpu(): boolean {
  return tf.getBackend() === 'webgpu';
}

import type { EngineChoice, EngineUsed } from '../common/engine.ts';
import { activateWasm, activateWebGpu } from '../kernels/backends.ts';
import { findAdapter } from '../kernels/gpu/adapter.ts';

/** Makes TensorFlow.js ready. A software adapter is far slower than WASM, so `auto` never takes one. */
export async function startEngine(
  choice: EngineChoice,
  notice: (message: string) => void,
): Promise<EngineUsed> {
  const adapter = choice === 'wasm' ? 'none' : await findAdapter();
  const wanted = choice === 'webgpu' || adapter === 'hardware';
  if (wanted && adapter !== 'none' && (await activateWebGpu())) {
    return { name: 'webgpu', software: adapter === 'software' };
  }
  if (wanted) notice('WebGPU is not available here, so this ran on WASM.');
  await activateWasm();
  return { name: 'wasm', software: false };
}

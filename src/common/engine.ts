/** `eager` is WASM with nothing compiled, which is the slow reference. */
export const ENGINE_CHOICES = ['auto', 'wasm', 'webgpu', 'eager'] as const;
export type EngineChoice = (typeof ENGINE_CHOICES)[number];

/** What a neural method really ran on. */
export interface EngineUsed {
  name: 'wasm' | 'webgpu';
  /** True on a WebGPU adapter that the CPU emulates; its timings say nothing about GPUs. */
  software: boolean;
  /** Set if it ran one operation at a time. */
  eager?: boolean;
}

export function describeEngine({ name, software, eager }: EngineUsed): string {
  if (name === 'wasm') return eager ? 'WASM (eager)' : 'WASM';
  return software ? 'WebGPU (software adapter)' : 'WebGPU';
}

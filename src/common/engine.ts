export const ENGINE_CHOICES = ['auto', 'wasm', 'webgpu'] as const;
export type EngineChoice = (typeof ENGINE_CHOICES)[number];

/** What a neural method really ran on. */
export interface EngineUsed {
  name: 'wasm' | 'webgpu';
  /** True on a WebGPU adapter that the CPU emulates; its timings say nothing about GPUs. */
  software: boolean;
}

export function describeEngine({ name, software }: EngineUsed): string {
  if (name === 'wasm') return 'WASM';
  return software ? 'WebGPU (software adapter)' : 'WebGPU';
}

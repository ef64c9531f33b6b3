import { useEffect, useState } from 'react';
import { describeAdapter, type Adapter, type AdapterKind } from '../../kernels/gpu/adapter.ts';

const SENTENCES: Record<AdapterKind, string> = {
  hardware: 'This browser offers WebGPU on a graphics card.',
  software: 'This browser only emulates WebGPU, far more slowly than WASM.',
  none: 'This browser offers no WebGPU.',
};

/** Null until the browser has answered. */
export function useAdapter(): (Adapter & { sentence: string }) | null {
  const [adapter, setAdapter] = useState<Adapter | null>(null);
  useEffect(() => void describeAdapter().then(setAdapter), []);
  return adapter && { ...adapter, sentence: SENTENCES[adapter.kind] };
}

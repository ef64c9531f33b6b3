import { onWebGpu } from '../backends.ts';
import { dispatch, groupsFor } from '../gpu/dispatch.ts';
import type * as tf from '../tf.ts';
import { simd } from '../wasm/module.ts';
import source from '../wgsl/noise.wgsl?raw';
import { allocate } from './custom-op.ts';

const KERNEL = { name: 'noise', sources: [source] };

/** Standard normal noise. Each value depends only on the two counters and its place, on either engine. */
export function normalNoise(shape: number[], seed: number, stream = 0): tf.Tensor {
  const noise = allocate(shape);
  const integers = [noise.size, seed >>> 0, stream >>> 0];
  if (onWebGpu())
    dispatch(KERNEL, { buffers: [noise], integers, workgroups: groupsFor(noise.size) });
  else simd('fillNormal', noise, ...integers);
  return noise;
}

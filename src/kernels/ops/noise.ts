// Noise from counters. Each value depends only on the seed, the stream and its place, on either engine.
import { avalanche } from '../../math/random.ts';
import { onWebGpu } from '../backends.ts';
import { dispatch, groupsFor } from '../gpu/dispatch.ts';
import type * as tf from '../tf.ts';
import { count, mapped } from '../trace/algebra.ts';
import { recording, traced } from '../trace/recorder.ts';
import { sizeOf, type Value } from '../trace/value.ts';
import { simd } from '../wasm/module.ts';
import source from '../wgsl/noise.wgsl?raw';
import { allocate, customOp } from './custom-op.ts';

type Kind = 'normal' | 'uniform';

const KERNEL = { name: 'noise', sources: [source] };
/** A fused loop counts in floats, which are exact below this. */
const MOST_FUSED = 2 ** 23;

const filled = traced((kind: Kind, shape: number[], key: number): tf.Tensor => {
  const forward = (): { outputs: tf.Tensor[]; saved: tf.Tensor[] } => {
    const noise = allocate(shape);
    const integers = [noise.size, key, Number(kind === 'uniform')];
    if (onWebGpu())
      dispatch(KERNEL, { buffers: [noise], integers, workgroups: groupsFor(noise.size) });
    else simd('fillNoise', noise, ...integers);
    return { outputs: [noise], saved: [] };
  };
  return customOp({}, forward, () => ({}))[0];
});

function fused(kind: Kind, shape: number[], high: Value, low: Value): Value {
  return mapped(kind, count(shape), high, low);
}

function noiseOf(kind: Kind): (shape: number[], seed: number, stream?: number) => tf.Tensor {
  return (shape, seed, stream = 0) => {
    const key = avalanche((seed + avalanche(stream)) | 0) >>> 0;
    if (!recording || sizeOf(shape) > MOST_FUSED) return filled(kind, shape, key);
    return recording.call(fused, [
      kind,
      shape,
      recording.scalar(key >>> 16),
      recording.scalar(key & 0xffff),
    ]) as tf.Tensor;
  };
}

export const normalNoise = noiseOf('normal');
/** Between 0 and 1, and never either. */
export const uniformNoise = noiseOf('uniform');

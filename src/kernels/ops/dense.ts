import { onWebGpu } from '../backends.ts';
import type * as tf from '../tf.ts';
import { tracedDense } from '../trace/dense.ts';
import { traced } from '../trace/recorder.ts';
import { allocateInHeap, simd, transposed } from '../wasm/module.ts';
import { customOp, demand, lastSize } from './custom-op.ts';

/** simd/activations.ts knows an activation by its place in this list. */
export const ACTIVATIONS = ['linear', 'relu', 'elu', 'sigmoid', 'tanh', 'silu', 'gelu'] as const;
export type Activation = (typeof ACTIVATIONS)[number];

export interface DenseWeights {
  /** [inputs, units] */
  weights: tf.Tensor;
  bias: tf.Tensor;
}

function eagerDense(
  x: tf.Tensor,
  { weights, bias }: DenseWeights,
  activation: Activation = 'linear',
): tf.Tensor {
  const [inputs, units] = weights.shape;
  demand(!onWebGpu(), 'on WebGPU a dense layer runs only in a plan');
  demand(
    lastSize(x) === inputs && bias.size === units,
    `x [${x.shape}] does not fit weights [${weights.shape}] and bias [${bias.shape}]`,
  );
  const rows = x.size / inputs;
  // Kind 0 is linear, which has no slopes to keep.
  const kind = ACTIVATIONS.indexOf(activation);
  return customOp(
    { x, weights, bias },
    () => {
      const z = allocateInHeap(x.shape.with(-1, units));
      simd('repeatRow', bias, z, rows, units);
      simd('multiply', x, inputs, 1, weights, units, z, units, rows, inputs, units);
      const y = kind ? allocateInHeap(z.shape) : z;
      if (kind) simd('activate', kind, z, y, y.size);
      return { outputs: [y], saved: [x, weights, z] };
    },
    ([dy], [savedX, savedWeights, slopes]) => {
      const dz = kind ? allocateInHeap(dy.shape) : dy;
      if (kind) simd('activationGradient', slopes, dy, dz, dz.size);
      return {
        weights: () => {
          const dWeights = allocateInHeap(weights.shape, { cleared: true });
          simd('multiply', savedX, 1, inputs, dz, units, dWeights, units, inputs, rows, units);
          return dWeights;
        },
        bias: () => {
          const dBias = allocateInHeap([units]);
          simd('columnSums', dz, rows, units, dBias);
          return dBias;
        },
        x: () => {
          const dx = allocateInHeap(x.shape, { cleared: true });
          const flipped = transposed(savedWeights);
          simd('multiply', dz, units, 1, flipped, inputs, dx, inputs, rows, units, inputs);
          return dx;
        },
      };
    },
  )[0];
}

/** activation(x·weights + bias) over the last axis of x, differentiable in all three. */
export const dense = traced(eagerDense, tracedDense);

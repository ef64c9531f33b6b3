// Layers along an axis of steps or of nodes. WASM has no gradient for convolution filters, so each is a matrix product.
import type { Activation } from '../kernels/ops/dense.ts';
import * as tf from '../kernels/tf.ts';
import { denseLayer, product, type Layer } from './layers.ts';
import type { Parameters } from './parameters.ts';
import { tensorOf, writtenTensor } from './tensors.ts';

/**
 * Mixes the middle axis of x, [batch, from, size], by `count` matrices that stand side by side in
 * `matrices`, [from, count·to]. The result is [batch, to, size·count].
 */
export function mixAlong(x: tf.Tensor, matrices: tf.Tensor, count = 1): tf.Tensor {
  const [batch, , size] = x.shape;
  const mixed = product(tf.transpose(x, [0, 2, 1]), matrices);
  return tf.transpose(tf.reshape(mixed, [batch, size * count, -1]), [0, 2, 1]);
}

/** `mixAlong` with matrices that are not trained. */
export function fixedMixer(
  parameters: Parameters,
  { from, to, count = 1 }: { from: number; to: number; count?: number },
  weight: (source: number, target: number, matrix: number) => number,
): Layer {
  const matrices = parameters.constant([from, count * to], (k) =>
    weight(Math.floor(k / (count * to)), k % to, Math.floor(k / to) % count),
  );
  return (x) => mixAlong(x, matrices, count);
}

/** Sets each step beside its neighbours, with zeros past the ends: [batch, steps / stride, size·width]. */
export function unfolder(
  parameters: Parameters,
  steps: number,
  { width, stride = 1, before = width >> 1 }: { width: number; stride?: number; before?: number },
): Layer {
  return fixedMixer(
    parameters,
    { from: steps, to: Math.ceil(steps / stride), count: width },
    (source, target, tap) => Number(source === target * stride + tap - before),
  );
}

export function convolution(
  parameters: Parameters,
  {
    steps,
    inputs,
    units,
    width = 3,
    stride,
  }: { steps: number; inputs: number; units: number; width?: number; stride?: number },
  activation?: Activation,
  layerOf = denseLayer,
): Layer {
  const unfold = unfolder(parameters, steps, { width, stride });
  const layer = layerOf(parameters, inputs * width, units, activation);
  return (x) => layer(unfold(x));
}

/** Sines and cosines of positions at geometric wavelengths, as [...shape, size]. */
export function sinusoids(
  positions: ArrayLike<number>,
  shape: number[],
  size: number,
  longest = 10_000,
): tf.Tensor {
  const frequencies = tensorOf([size], (k) => longest ** -((k - (k % 2)) / size));
  const phases = tensorOf([size], (k) => (k % 2 ? 0 : Math.PI / 2));
  const places = writtenTensor([...shape, 1], (values) => values.set(positions));
  return tf.cos(tf.sub(tf.mul(places, frequencies), phases));
}

/** 2σ(2x) − 1. The stock tanh is many times slower on WASM. */
export function tanh(x: tf.Tensor): tf.Tensor {
  return tf.sub(tf.mul(tf.sigmoid(tf.mul(x, 2)), 2), 1);
}

/** One step of a gated recurrent unit. Each function gives its gate's input from a state. */
export function gruStep(
  state: tf.Tensor,
  gates: Record<'update' | 'reset' | 'candidate', Layer>,
): tf.Tensor {
  const update = tf.sigmoid(gates.update(state));
  const candidate = tanh(gates.candidate(tf.mul(tf.sigmoid(gates.reset(state)), state)));
  return tf.add(state, tf.mul(update, tf.sub(candidate, state)));
}

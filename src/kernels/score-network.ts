import { dense, type DenseWeights } from './ops/dense.ts';
import * as tf from './tf.ts';

/** The widest hidden layer whose activations fit in WebGPU's default workgroup memory. */
export const MAX_WIDTH = 256;
/** Sine and cosine of 2u, 4u and 8u. */
export const WAVES_PER_VALUE = 6;

/** An MLP with SiLU between its layers, whose hidden layers all have one width. */
export interface ScoreNetwork {
  layers: DenseWeights[];
  /** This many leading coordinates also enter through periodic features. */
  periodic: number;
}

/** The first layer's input, laid out as `feature` in score-network-sampler.wgsl lays it out. `rest` is the context and the time. */
export function networkInputs(values: tf.Tensor, periodic: number, rest: tf.Tensor[]): tf.Tensor {
  const waves: tf.Tensor[] = [];
  if (periodic > 0) {
    const angles = tf.mul(tf.slice(values, [0, 0], [-1, periodic]), 2);
    waves.push(tf.sin(angles), tf.cos(angles));
    while (waves.length < WAVES_PER_VALUE) {
      // The double-angle formulas give the next frequency.
      const [sin, cos] = waves.slice(-2);
      waves.push(tf.mul(tf.mul(sin, cos), 2), tf.sub(tf.square(cos), tf.square(sin)));
    }
  }
  return tf.concat([values, ...waves, ...rest], 1);
}

export function applyNetwork({ layers }: ScoreNetwork, inputs: tf.Tensor): tf.Tensor {
  return layers.reduce(
    (hidden, layer, i) => dense(hidden, layer, i < layers.length - 1 ? 'silu' : 'linear'),
    inputs,
  );
}

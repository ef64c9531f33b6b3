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

export interface NetworkRows {
  rows: number;
  dimensions: number;
  periodic: number;
  values: Float32Array;
  /** Further inputs for each row, which stay the same while it is sampled. */
  context: Float32Array;
}

/** The first layer's input, laid out as `feature` in score-network-sampler.wgsl lays it out. */
export function networkInputs(
  { rows, dimensions, periodic, values, context }: NetworkRows,
  timeFeaturesOf: (row: number) => number[],
): tf.Tensor2D {
  const contextSize = context.length / rows;
  const contextStart = dimensions + WAVES_PER_VALUE * periodic;
  const size = contextStart + contextSize + timeFeaturesOf(0).length;
  const inputs = new Float32Array(rows * size);
  for (let row = 0; row < rows; row++) {
    const start = row * size;
    for (let k = 0; k < dimensions; k++) inputs[start + k] = values[row * dimensions + k];
    for (let k = 0; k < periodic; k++) {
      let sin = Math.sin(2 * inputs[start + k]);
      let cos = Math.cos(2 * inputs[start + k]);
      for (let block = 0; block < WAVES_PER_VALUE; block += 2) {
        inputs[start + dimensions + block * periodic + k] = sin;
        inputs[start + dimensions + (block + 1) * periodic + k] = cos;
        // The double-angle formulas give the next frequency.
        const doubled = 2 * sin * cos;
        cos = cos * cos - sin * sin;
        sin = doubled;
      }
    }
    for (let k = 0; k < contextSize; k++) {
      inputs[start + contextStart + k] = context[row * contextSize + k];
    }
    const time = timeFeaturesOf(row);
    for (let k = 0; k < time.length; k++) inputs[start + contextStart + contextSize + k] = time[k];
  }
  return tf.tensor2d(inputs, [rows, size]);
}

export function applyNetwork({ layers }: ScoreNetwork, inputs: tf.Tensor): tf.Tensor {
  return layers.reduce(
    (hidden, layer, i) => dense(hidden, layer, i < layers.length - 1 ? 'silu' : 'linear'),
    inputs,
  );
}

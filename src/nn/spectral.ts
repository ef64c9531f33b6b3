import { dense, type Activation } from '../kernels/ops/dense.ts';
import * as tf from '../kernels/tf.ts';
import type { Layer } from './layers.ts';
import type { Parameters } from './parameters.ts';
import { offTape } from './tensors.ts';

function unitLength(x: tf.Tensor): tf.Tensor {
  return tf.div(x, tf.sqrt(tf.add(tf.sum(tf.square(x)), 1e-12)));
}

/** A dense layer whose weights are divided by their largest singular value. Each call takes one more step of power iteration. */
export function spectralLayer(
  parameters: Parameters,
  inputs: number,
  units: number,
  activation?: Activation,
): Layer {
  const { weights, bias } = parameters.dense(inputs, units);
  const direction = parameters.state([units]);
  return (x) => {
    const [outer] = offTape(() => {
      const left = unitLength(tf.sum(tf.mul(weights, direction), 1, true));
      direction.assign(unitLength(tf.sum(tf.mul(weights, left), 0)));
      return [tf.mul(left, direction)];
    });
    return dense(x, { weights: tf.div(weights, tf.sum(tf.mul(weights, outer))), bias }, activation);
  };
}

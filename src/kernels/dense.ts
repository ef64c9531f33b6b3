import * as tf from './tf.ts';

export type Activation = 'linear' | 'silu';

export interface DenseWeights {
  /** [inputs, units] */
  weights: tf.Tensor2D;
  bias: tf.Tensor1D;
}

// The stock gradient multiplies with transpose flags, which is ten times slower on WASM.
const affine = tf.customGrad((...args) => {
  const [x, weights, bias, save] = args as [tf.Tensor, tf.Tensor, tf.Tensor, tf.GradSaveFunc];
  save([x, weights]);
  return {
    value: tf.add(tf.matMul(x, weights), bias),
    gradFunc: (dy: tf.Tensor, [input, matrix]: tf.Tensor[]) => [
      tf.matMul(dy, tf.transpose(matrix)),
      tf.matMul(tf.transpose(input), dy),
      tf.reshape(tf.matMul(tf.ones([1, dy.shape[0]]), dy), [-1]),
    ],
  };
});

/** activation(x·weights + bias), differentiable in all three. */
export function dense(x: tf.Tensor2D, layer: DenseWeights, activation: Activation): tf.Tensor2D {
  const z = affine(x, layer.weights, layer.bias);
  return (activation === 'silu' ? tf.mul(z, tf.sigmoid(z)) : z) as tf.Tensor2D;
}

// The benchmark's other side: the same models in stock TensorFlow.js ops, in the fastest form that we know.
import * as tf from '@tensorflow/tfjs-core';
import { onWebGpu } from '../../kernels/backends.ts';
import type { DenseWeights } from '../../kernels/ops/dense.ts';
import { range } from '../../math/arrays.ts';
import type { Parameters } from '../parameters.ts';

/** Swaps the last two axes. */
function flipped(x: tf.Tensor): tf.Tensor {
  return tf.transpose(x, [...range(x.rank - 2), x.rank - 1, x.rank - 2]);
}

/** On WASM a product with a transpose flag is ten times slower, and the stock gradient uses those flags. This one transposes first. */
const productOnWasm = tf.customGrad((...args) => {
  const [a, b, save] = args as [tf.Tensor, tf.Tensor, tf.GradSaveFunc];
  save([a, b]);
  return {
    value: tf.matMul(a, b),
    gradFunc: (upstream: tf.Tensor, [left, right]: tf.Tensor[]) => [
      tf.matMul(upstream, flipped(right)),
      tf.matMul(flipped(left), upstream),
    ],
  };
});

function product(a: tf.Tensor, b: tf.Tensor, { flipsB = false } = {}): tf.Tensor {
  return onWebGpu() ? tf.matMul(a, b, false, flipsB) : productOnWasm(a, flipsB ? flipped(b) : b);
}

function dense(x: tf.Tensor, { weights, bias }: DenseWeights): tf.Tensor {
  const flat = tf.add(product(tf.reshape(x, [-1, weights.shape[0]]), weights), bias);
  return tf.reshape(flat, x.shape.with(-1, bias.size));
}

export function scoreNetwork(layers: DenseWeights[], x: tf.Tensor): tf.Tensor {
  return layers.reduce((hidden, layer, i) => {
    const z = dense(hidden, layer);
    return i < layers.length - 1 ? tf.mul(z, tf.sigmoid(z)) : z;
  }, x);
}

export function attention(q: tf.Tensor, k: tf.Tensor, v: tf.Tensor, heads: number): tf.Tensor {
  const [batch, length, width] = q.shape;
  const size = width / heads;
  // A single head needs no reordering, and is not charged for any.
  const byHead = (x: tf.Tensor): tf.Tensor =>
    heads > 1 ? tf.transpose(tf.reshape(x, [batch, length, heads, size]), [0, 2, 1, 3]) : x;
  const scores = product(tf.mul(byHead(q), 1 / Math.sqrt(size)), byHead(k), { flipsB: true });
  const mixed = product(tf.softmax(scores), byHead(v));
  return heads > 1 ? tf.reshape(tf.transpose(mixed, [0, 2, 1, 3]), q.shape) : mixed;
}

/** Draws its parameters in the same order as ours, so that the two start equal. */
export function attentionBlock(
  parameters: Parameters,
  { size, heads, hidden }: { size: number; heads: number; hidden: number },
): (x: tf.Tensor) => tf.Tensor {
  const [toQuery, toKey, toValue, toOutput] = [0, 1, 2, 3].map(() => parameters.dense(size, size));
  const widen = parameters.dense(size, hidden);
  const narrow = parameters.dense(hidden, size);
  const [firstNorm, secondNorm] = [0, 1].map(() => {
    const gain = parameters.normal([size], 0, 1);
    const bias = parameters.normal([size], 0);
    return (x: tf.Tensor) => {
      const { mean, variance } = tf.moments(x, -1, true);
      return tf.add(tf.mul(tf.mul(tf.sub(x, mean), tf.rsqrt(tf.add(variance, 1e-5))), gain), bias);
    };
  });
  return (x) => {
    const attended = attention(dense(x, toQuery), dense(x, toKey), dense(x, toValue), heads);
    const mixed = firstNorm(tf.add(x, dense(attended, toOutput)));
    return secondNorm(tf.add(mixed, dense(tf.relu(dense(mixed, widen)), narrow)));
  };
}

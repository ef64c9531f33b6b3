// Densities and divergences as tensor expressions.
import * as tf from '../kernels/tf.ts';
import { offTape } from './tensors.ts';

const LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

/** Independent normals. `spread` is the standard deviation. */
export interface Gaussian {
  mean: tf.Tensor;
  spread: tf.Tensor;
}

/** From a layer's output: the means, then the log-variances. */
export function gaussianFrom(output: tf.Tensor): Gaussian {
  const [mean, logVariance] = tf.split(output, 2, output.rank - 1);
  return { mean, spread: tf.exp(tf.mul(tf.clipByValue(logVariance, -15, 15), 0.5)) };
}

/** The reparametrised draw, through which gradients reach the mean and the spread. */
export function drawFrom({ mean, spread }: Gaussian, noise: tf.Tensor): tf.Tensor {
  return tf.add(mean, tf.mul(spread, noise));
}

export function standardLogDensity(x: tf.Tensor): tf.Tensor {
  return tf.sub(tf.mul(tf.square(x), -0.5), LOG_ROOT_TWO_PI);
}

/** Entry by entry. */
export function logDensity(x: tf.Tensor, { mean, spread }: Gaussian): tf.Tensor {
  return tf.sub(standardLogDensity(tf.div(tf.sub(x, mean), spread)), tf.log(spread));
}

export function standardNormal(): Gaussian {
  return { mean: tf.scalar(0), spread: tf.scalar(1) };
}

/** KL(q ‖ p), summed over the last axis. */
export function gaussianKl(q: Gaussian, p: Gaussian): tf.Tensor {
  const ratio = tf.div(q.spread, p.spread);
  const shift = tf.div(tf.sub(q.mean, p.mean), p.spread);
  const squares = tf.sub(tf.add(tf.square(ratio), tf.square(shift)), 1);
  return tf.sum(tf.sub(tf.mul(squares, 0.5), tf.log(ratio)), -1);
}

/** log Σ exp along an axis, which is kept with size 1. */
export function logSumExp(x: tf.Tensor, axis: number): tf.Tensor {
  const [largest] = offTape(() => [tf.max(x, axis, true)]);
  return tf.add(largest, tf.log(tf.sum(tf.exp(tf.sub(x, largest)), axis, true)));
}

export function logSoftmax(logits: tf.Tensor, axis = logits.rank - 1): tf.Tensor {
  return tf.sub(logits, logSumExp(logits, axis));
}

/** −t·log σ(logit) − (1 − t)·log(1 − σ(logit)), entry by entry. */
export function binaryCrossEntropy(logits: tf.Tensor, targets: tf.Tensor | number): tf.Tensor {
  return tf.sub(tf.softplus(logits), tf.mul(logits, targets));
}

/** −log of the chance that each row gives its true class. */
export function crossEntropy(logits: tf.Tensor, oneHot: tf.Tensor): tf.Tensor {
  return tf.neg(tf.sum(tf.mul(logSoftmax(logits), oneHot), -1));
}

/** 1 at the largest entry of the last axis, as a constant. */
export function oneHotOfLargest(scores: tf.Tensor): tf.Tensor {
  return offTape(() => {
    const isLargest = tf.cast(tf.equal(scores, tf.max(scores, -1, true)), 'float32');
    return [tf.div(isLargest, tf.sum(isLargest, -1, true))];
  })[0];
}

/** The mean of `values` over the entries whose weight is 1. It is 0 if there are none. */
export function meanWhere(values: tf.Tensor, weights: tf.Tensor): tf.Scalar {
  const [count] = offTape(() => [tf.maximum(tf.sum(weights), 1)]);
  return tf.div(tf.sum(tf.mul(values, weights)), count);
}

/** Denoising score matching: ½·mean ‖s(x + σε) + ε/σ‖². */
export function scoreMatchingLoss(
  score: (x: tf.Tensor) => tf.Tensor,
  x: tf.Tensor,
  epsilon: tf.Tensor,
  sigma: number,
): tf.Scalar {
  const error = tf.add(score(tf.add(x, tf.mul(epsilon, sigma))), tf.div(epsilon, sigma));
  return tf.div(tf.sum(tf.square(error)), 2 * x.shape[0]);
}

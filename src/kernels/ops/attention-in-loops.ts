// Attention over short sequences in a plan on the processor, where fused loops beat the kernel.
// The weights are kept for the backward pass, as [sequences·heads, keys, queries]: each vector of a
// softmax then holds four queries, and none is summed across its lanes.
import * as tf from '../tf.ts';
import type { AttentionForm, Problem } from './attention-form.ts';

const MASKED = -1e30;

/** From [batch, positions, heads·size] to [batch·heads, positions, size]. */
function byHead(x: tf.Tensor, { batch, heads, size }: Problem): tf.Tensor {
  const apart = tf.transpose(tf.reshape(x, [batch, -1, heads, size]), [0, 2, 1, 3]);
  return tf.reshape(apart, [batch * heads, -1, size]);
}

function byPosition(x: tf.Tensor, { batch, heads, size }: Problem): tf.Tensor {
  const apart = tf.transpose(tf.reshape(x, [batch, heads, -1, size]), [0, 2, 1, 3]);
  return tf.reshape(apart, [batch, -1, heads * size]);
}

function flipped(x: tf.Tensor): tf.Tensor {
  return tf.transpose(x, [0, 2, 1]);
}

export const IN_LOOPS: AttentionForm = {
  forward(problem, withMeans) {
    const { batch, heads, queries, keys, size } = problem;
    const [q, k, v] = [tf.mul(problem.q, 1 / Math.sqrt(size)), problem.k, problem.v].map((x) =>
      byHead(x, problem),
    );
    const shape = [batch, heads, keys, queries];
    const isMasked = tf.reshape(tf.sub(1, problem.keyMask), [batch, 1, keys, 1]);
    const scores = tf.add(tf.reshape(tf.matMul(k, flipped(q)), shape), tf.mul(isMasked, MASKED));
    // With every key masked, the powers are all zero.
    const powers = tf.exp(tf.sub(scores, tf.maximum(tf.max(scores, 2, true), MASKED / 2)));
    const shares = tf.mul(powers, tf.div(1, tf.maximum(tf.sum(powers, 2, true), 1)));
    const weights = tf.reshape(shares, [batch * heads, keys, queries]);
    const output = byPosition(tf.matMul(flipped(weights), v), problem);
    return {
      outputs: withMeans ? [output, tf.mean(tf.mean(shares, 0), 2)] : [output],
      kept: [q, k, v, weights],
    };
  },
  backward(problem, [q, k, v, weights], dOutput, dMeans) {
    const { batch, heads, queries, keys, size } = problem;
    const upstream = byHead(dOutput, problem);
    let dWeights = tf.matMul(v, flipped(upstream));
    if (dMeans) {
      const shared = tf.mul(tf.reshape(dMeans, [heads, keys, 1]), 1 / (batch * queries));
      dWeights = tf.reshape(
        tf.add(tf.reshape(dWeights, [batch, heads, keys, queries]), shared),
        weights.shape,
      );
    }
    const dScores = tf.mul(weights, tf.sub(dWeights, tf.sum(tf.mul(weights, dWeights), 1, true)));
    return [
      tf.mul(tf.matMul(flipped(dScores), k), 1 / Math.sqrt(size)),
      tf.matMul(dScores, q),
      tf.matMul(weights, upstream),
    ].map((gradient) => byPosition(gradient, problem));
  },
};

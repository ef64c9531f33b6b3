// Yes-or-no decisions that are learned by their score function.
import * as tf from '../kernels/tf.ts';
import { binaryCrossEntropy } from './probability.ts';
import { offTape } from './tensors.ts';

/** 1 where a uniform number falls below σ(logit), as a constant. */
export function drawBits(logits: tf.Tensor, uniforms: tf.Tensor): tf.Tensor {
  return offTape(() => [tf.cast(tf.less(uniforms, tf.sigmoid(logits)), 'float32')])[0];
}

/** log π of the bits, summed over the last axis where `counts` is 1. */
export function logPolicy(
  logits: tf.Tensor,
  bits: tf.Tensor,
  counts: tf.Tensor | number = 1,
): tf.Tensor {
  return tf.neg(tf.sum(tf.mul(binaryCrossEntropy(logits, bits), counts), -1));
}

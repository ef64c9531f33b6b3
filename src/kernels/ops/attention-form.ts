import type * as tf from '../tf.ts';

export interface AttentionInputs {
  /** [batch, queries, heads·size] */
  q: tf.Tensor;
  /** [batch, keys, heads·size] */
  k: tf.Tensor;
  v: tf.Tensor;
  heads: number;
  /** [batch, keys]: 1 for a key that may be attended to, 0 for one that may not. */
  keyMask?: tf.Tensor;
}

export interface Problem extends Required<AttentionInputs> {
  batch: number;
  queries: number;
  keys: number;
  size: number;
}

export interface AttentionForm {
  /** `kept` is whatever else the backward pass needs. */
  forward: (problem: Problem, withMeans: boolean) => { outputs: tf.Tensor[]; kept: tf.Tensor[] };
  /** Returns dq, dk and dv. */
  backward: (
    problem: Problem,
    kept: tf.Tensor[],
    dOutput: tf.Tensor,
    dMeans?: tf.Tensor,
  ) => tf.Tensor[];
}

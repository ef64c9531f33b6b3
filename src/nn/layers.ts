// A layer is made once from a set of parameters, and is then a plain function of tensors.
import type { AttentionInputs } from '../kernels/ops/attention-form.ts';
import { attention, attentionWithWeights } from '../kernels/ops/attention.ts';
import { dense, type Activation } from '../kernels/ops/dense.ts';
import { normalise } from '../kernels/ops/layer-norm.ts';
import * as tf from '../kernels/tf.ts';
import type { Parameters } from './parameters.ts';

export type Layer = (x: tf.Tensor) => tf.Tensor;

export function denseLayer(
  parameters: Parameters,
  inputs: number,
  units: number,
  activation?: Activation,
  gain?: number,
): Layer {
  const weights = parameters.dense(inputs, units, gain);
  return (x) => dense(x, weights, activation);
}

/** Dense layers of the given sizes, input first. The last is linear. */
export function mlp(parameters: Parameters, sizes: number[], activation: Activation): Layer {
  const layers = sizes
    .slice(1)
    .map((units, i) =>
      denseLayer(parameters, sizes[i], units, i < sizes.length - 2 ? activation : 'linear'),
    );
  return (x) => layers.reduce((hidden, layer) => layer(hidden), x);
}

/** a·b over the last axis of a, by our dense kernel. */
export function product(a: tf.Tensor, b: tf.Tensor): tf.Tensor {
  return dense(a, { weights: b, bias: tf.zeros(b.shape.slice(1)) });
}

/** Normalises each unit over the rows of the batch that it is given, in training and after. */
export function batchNorm(parameters: Parameters, size: number): Layer {
  const gain = parameters.normal([size], 0, 1);
  const bias = parameters.normal([size], 0);
  return (x) => tf.add(tf.mul(tf.transpose(normalise(tf.transpose(x))), gain), bias);
}

/** A linear map that is not trained. */
export function fixedMap(
  parameters: Parameters,
  inputs: number,
  units: number,
  weight: (input: number, unit: number) => number,
): Layer {
  const weights = parameters.constant([inputs, units], (k) =>
    weight(Math.floor(k / units), k % units),
  );
  const bias = parameters.constant([units], () => 0);
  return (x) => dense(x, { weights, bias });
}

/** Linear and ReLU, then blocks h ← ReLU(h + W₂·ReLU(W₁·h)), then linear. */
export function residualMlp(
  parameters: Parameters,
  [inputs, width, outputs]: [number, number, number],
  blocks: number,
): Layer {
  const first = denseLayer(parameters, inputs, width, 'relu');
  const inner = Array.from({ length: blocks }, () =>
    mlp(parameters, [width, width, width], 'relu'),
  );
  const last = parameters.dense(width, outputs, 0.5);
  return (x) =>
    dense(
      inner.reduce((h, block) => tf.relu(tf.add(h, block(h))), first(x)),
      last,
    );
}

export function layerNorm(parameters: Parameters, size: number): Layer {
  const gain = parameters.normal([size], 0, 1);
  const bias = parameters.normal([size], 0);
  return (x) => tf.add(tf.mul(normalise(x), gain), bias);
}

/** Sequences, [batch, position, size]. Keys default to the queries, and values to the keys. */
export interface Attending {
  queries: tf.Tensor;
  keys?: tf.Tensor;
  values?: tf.Tensor;
  keyMask?: tf.Tensor;
}

export interface MultiHeadAttention {
  apply: (inputs: Attending) => tf.Tensor;
  /** Also each head's mean weights, [heads, keys], through which gradients flow. */
  applyWithWeights: (inputs: Attending) => { output: tf.Tensor; meanWeights: tf.Tensor };
}

export function multiHeadAttention(
  parameters: Parameters,
  size: number,
  heads: number,
): MultiHeadAttention {
  const [toQuery, toKey, toValue, toOutput] = [0, 1, 2, 3].map(() =>
    denseLayer(parameters, size, size),
  );
  const project = ({
    queries,
    keys = queries,
    values = keys,
    keyMask,
  }: Attending): AttentionInputs => ({
    q: toQuery(queries),
    k: toKey(keys),
    v: toValue(values),
    heads,
    keyMask,
  });
  return {
    apply: (inputs) => toOutput(attention(project(inputs))),
    applyWithWeights: (inputs) => {
      const { output, meanWeights } = attentionWithWeights(project(inputs));
      return { output: toOutput(output), meanWeights };
    },
  };
}

/** A Transformer encoder block: self-attention and a feed-forward layer, each added and normalised. */
export function attentionBlock(
  parameters: Parameters,
  { size, heads, hidden }: { size: number; heads: number; hidden: number },
  activation: Activation = 'relu',
): (x: tf.Tensor, keyMask?: tf.Tensor) => tf.Tensor {
  const selfAttention = multiHeadAttention(parameters, size, heads);
  const feedForward = mlp(parameters, [size, hidden, size], activation);
  const firstNorm = layerNorm(parameters, size);
  const secondNorm = layerNorm(parameters, size);
  return (x, keyMask) => {
    const mixed = firstNorm(tf.add(x, selfAttention.apply({ queries: x, keyMask })));
    return secondNorm(tf.add(mixed, feedForward(mixed)));
  };
}

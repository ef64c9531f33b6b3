// Each forecaster maps [windows, channels, lookback] to [windows, channels, horizon].
import { dense } from '../../../kernels/ops/dense.ts';
import * as tf from '../../../kernels/tf.ts';
import { range } from '../../../math/arrays.ts';
import { sum } from '../../../math/statistics.ts';
import { denseLayer, layerNorm, mlp, product, type Layer } from '../../../nn/layers.ts';
import type { Parameters } from '../../../nn/parameters.ts';
import { fixedMixer, gruStep, mixAlong, tanh, unfolder } from '../../../nn/sequences.ts';
import { offTape } from '../../../nn/tensors.ts';
import { bySeries } from '../diffusion/shell.ts';

const KERNEL_WIDTHS = [2, 3, 6, 7];
const WIDEST = 7;
const LAYERS = 3;
const HOPS = 2;
const KEPT_OWN = 0.05;
const MOST_NEIGHBOURS = 20;
const NODE_SIZE = 8;

export interface ForecasterSizes {
  lookback: number;
  horizon: number;
  width: number;
}

/** T-GCN: a GRU whose gates first mix the nodes by D^−½·(A + I)·D^−½. */
export function tGcn(
  parameters: Parameters,
  weights: number[][],
  { horizon, width }: ForecasterSizes,
): Layer {
  const nodes = weights.length;
  const looped = weights.map((row, i) =>
    row.map((weight, j) => (i === j ? 1 : Math.max(weight, weights[j][i]))),
  );
  const degrees = looped.map(sum);
  const overGraph = fixedMixer(
    parameters,
    { from: nodes, to: nodes },
    (j, i) => looped[i][j] / Math.sqrt(degrees[i] * degrees[j]),
  );
  const [update, reset, candidate] = range(3).map(() => ({
    ofInput: denseLayer(parameters, 1, width),
    ofState: denseLayer(parameters, width, width),
  }));
  const head = denseLayer(parameters, width, horizon);
  return (x) => {
    // [windows, nodes, width]
    let state: tf.Tensor = tf.zeros([x.shape[0], nodes, width]);
    for (const input of tf.unstack(tf.expandDims(tf.transpose(overGraph(x), [2, 0, 1]), 3))) {
      const gate =
        ({ ofInput, ofState }: typeof update) =>
        (h: tf.Tensor) =>
          tf.add(ofInput(input), ofState(overGraph(h)));
      state = gruStep(state, {
        update: gate(update),
        reset: gate(reset),
        candidate: gate(candidate),
      });
    }
    return head(state);
  };
}

/** ReLU(tanh(3·(E₁E₂ᵀ − E₂E₁ᵀ))), with each node's strongest links kept. */
export function learnedGraph(
  first: tf.Tensor,
  second: tf.Tensor,
  most = MOST_NEIGHBOURS,
): tf.Tensor {
  const products = product(first, tf.transpose(second));
  const graph = tf.relu(tanh(tf.mul(3, tf.sub(products, tf.transpose(products)))));
  if (graph.shape[0] <= most) return graph;
  const [isKept] = offTape(() => {
    const isStronger = tf.greater(tf.expandDims(graph, 1), tf.expandDims(graph, 2));
    return [tf.cast(tf.less(tf.sum(tf.cast(isStronger, 'float32'), 2), most), 'float32')];
  });
  return tf.mul(graph, isKept);
}

/** MTGNN: gated causal convolutions of four widths, and hops along a learned graph in both directions. */
export function mtgnn(
  parameters: Parameters,
  nodes: number,
  { lookback, horizon, width }: ForecasterSizes,
): Layer {
  const size = KERNEL_WIDTHS.length * Math.ceil(width / 2 / KERNEL_WIDTHS.length);
  const embeddings = range(2).map(() => parameters.normal([nodes, NODE_SIZE], 0.3));
  const identity = parameters.constant([nodes, nodes], (k) => Number(k % (nodes + 1) === 0));
  const unfold = unfolder(parameters, lookback, { width: WIDEST, before: WIDEST - 1 });
  // A quarter of the output channels has each width, and sees only that many of the latest taps.
  const reach = parameters.constant([size * WIDEST, size], (k) =>
    Number(WIDEST - (Math.floor(k / size) % WIDEST) <= KERNEL_WIDTHS[k % KERNEL_WIDTHS.length]),
  );
  const embed = denseLayer(parameters, 1, size);
  const firstSkip = denseLayer(parameters, lookback, 2 * width);
  const layers = range(LAYERS).map(() => ({
    convolutions: range(2).map(() => parameters.dense(size * WIDEST, size)),
    skip: denseLayer(parameters, lookback * size, 2 * width),
    ofHops: range(1 + 2 * HOPS).map(() => denseLayer(parameters, size, size, 'linear', 0.5)),
    norm: layerNorm(parameters, size),
  }));
  const lastSkip = denseLayer(parameters, lookback * size, 2 * width, 'linear', 0.3);
  const head = mlp(parameters, [2 * width, 4 * width, horizon], 'relu');

  return (x) => {
    const graph = learnedGraph(embeddings[0], embeddings[1]);
    const walks = [graph, tf.transpose(graph)]
      .map((each) => tf.add(each, identity))
      .map((each) => tf.transpose(tf.div(each, tf.sum(each, 1, true))));
    const byNode = (h: tf.Tensor): tf.Tensor => tf.reshape(h, [x.shape[0], nodes, -1]);
    // [windows, nodes, lookback, size]
    let h = embed(tf.expandDims(x, 3));
    // [windows, nodes, 2·width]
    let skips = firstSkip(x);
    for (const { convolutions, skip, ofHops, norm } of layers) {
      const taps = unfold(bySeries(h));
      const [filter, gate] = convolutions.map(({ weights, bias }, k) =>
        dense(taps, { weights: tf.mul(weights, reach), bias }, k === 0 ? 'tanh' : 'sigmoid'),
      );
      const gated = byNode(tf.mul(filter, gate));
      skips = tf.add(skips, skip(gated));
      const hops = walks.flatMap((walk) => {
        let state = gated;
        return range(HOPS).map(
          () =>
            (state = tf.add(tf.mul(gated, KEPT_OWN), tf.mul(mixAlong(state, walk), 1 - KEPT_OWN))),
        );
      });
      const { shape } = h;
      h = norm(
        [gated, ...hops].reduce(
          (total, each, k) => tf.add(total, ofHops[k](tf.reshape(each, shape))),
          h,
        ),
      );
    }
    return head(tf.relu(tf.add(skips, lastSkip(byNode(h)))));
  };
}

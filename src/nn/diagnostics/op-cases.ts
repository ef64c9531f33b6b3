// Odd sizes, single rows, masked keys, and sizes past one tile, slab or workgroup.
import { attention, attentionWithWeights } from '../../kernels/ops/attention.ts';
import { ACTIVATIONS, dense, type Activation } from '../../kernels/ops/dense.ts';
import { gru } from '../../kernels/ops/gru.ts';
import { normalise } from '../../kernels/ops/layer-norm.ts';
import {
  kernelLogSumExp,
  kernelSum,
  squaredDistances,
  type PairKernel,
} from '../../kernels/ops/pairwise.ts';
import { sparseMap, sparseProduct } from '../../kernels/ops/sparse.ts';
import * as tf from '../../kernels/tf.ts';
import { range } from '../../math/arrays.ts';
import { sum } from '../../math/statistics.ts';
import * as reference from './reference.ts';

/** A differentiable op, and its plain form. The inputs are filled with standard normals. */
export interface OpCase {
  kernel: string;
  shapes: number[][];
  op: (...inputs: tf.Tensor[]) => tf.Tensor[];
  plain: (...inputs: number[][]) => number[][];
}

function denseCase(activation: Activation, rows: number[], inputs: number, units: number): OpCase {
  return {
    kernel: 'Dense layer',
    shapes: [[...rows, inputs], [inputs, units], [units]],
    op: (x, weights, bias) => [dense(x, { weights, bias }, activation)],
    plain: (x, weights, bias) => [reference.dense(x, weights, bias, activation)],
  };
}

function attentionCase(
  withMeans: boolean,
  [batch, heads, queries, keys, size]: number[],
  masked: boolean,
): OpCase {
  // The second sequence has every key masked.
  const mask = range(batch).map((b) =>
    range(keys).map((key) => Number(!masked || (b !== 1 && key % 3 !== 0))),
  );
  return {
    kernel: withMeans ? 'Attention with mean weights' : 'Attention',
    shapes: [queries, keys, keys].map((length) => [batch, length, heads * size]),
    op: (q, k, v) => {
      const inputs = { q, k, v, heads, keyMask: masked ? tf.tensor(mask) : undefined };
      return withMeans ? Object.values(attentionWithWeights(inputs)) : [attention(inputs)];
    },
    plain: (...inputs) =>
      reference.attention(inputs, mask, heads, size).slice(0, withMeans ? 2 : 1),
  };
}

function gruCase(sizes: number[]): OpCase {
  const [groups, steps, batch, inputs, size] = sizes;
  // Weights of standard size would make a long sequence chaotic.
  const scale = 0.25;
  return {
    kernel: 'Recurrent layer',
    shapes: [
      [groups, steps, batch, inputs],
      [3, groups, inputs + 1 + size, size],
      [groups, batch, size],
    ],
    op: (x, weights, start) => [gru(x, tf.mul(weights, scale), start)],
    plain: (x, weights, start) => [
      reference.gru([x, weights.map((weight) => scale * weight), start], sizes),
    ],
  };
}

function normCase(rows: number, size: number): OpCase {
  return {
    kernel: 'Layer norm',
    shapes: [[rows, size]],
    op: (x) => [normalise(x)],
    plain: (x) => [reference.normalise(x, size)],
  };
}

function weightedSums(squares: number[][], values: number[], pair: PairKernel): number[] {
  const rows = reference.rowsOf(values, values.length / squares[0].length);
  const kernel = (square: number): number =>
    pair.kind === 'gaussian' ? Math.exp(-pair.scale * square) : Math.sqrt(square);
  return squares.flatMap((own) =>
    rows[0].map((_, c) => sum(own.map((square, j) => kernel(square) * rows[j][c]))),
  );
}

function pairwiseCases([n, m, size, channels]: number[]): OpCase[] {
  const points = [
    [n, size],
    [m, size],
  ];
  const squares = (x: number[], y: number[]): number[][] => reference.squaredDistances(x, y, size);
  const pairs: PairKernel[] = [{ kind: 'gaussian', scale: 0.5 / size }, { kind: 'distance' }];
  // Steep enough that a plain sum of exponentials would underflow.
  const steep = 5;
  return [
    {
      kernel: 'Pairwise distances',
      shapes: points,
      op: (x, y) => [squaredDistances(x, y)],
      plain: (x, y) => [squares(x, y).flat()],
    },
    ...pairs.map((pair): OpCase => ({
      kernel: 'Kernel sums',
      shapes: [...points, [m, channels]],
      op: (x, y, values) => [kernelSum(x, y, values, pair)],
      plain: (x, y, values) => [weightedSums(squares(x, y), values, pair)],
    })),
    {
      kernel: 'Kernel log-sum-exp',
      shapes: [...points, [m]],
      op: (x, y, offsets) => [kernelLogSumExp(x, y, offsets, steep)],
      plain: (x, y, offsets) => [
        squares(x, y).map((own) =>
          reference.logSumExp(own.map((square, j) => offsets[j] - steep * square)),
        ),
      ],
    },
  ];
}

/** A cloud against itself, as in the energy distance, where every point coincides with one other. */
const SELF_DISTANCES: OpCase = {
  kernel: 'Kernel sums',
  shapes: [
    [9, 3],
    [9, 2],
  ],
  op: (x, values) => [kernelSum(x, x, values, { kind: 'distance' })],
  plain: (x, values) => [
    weightedSums(reference.squaredDistances(x, x, 3), values, { kind: 'distance' }),
  ],
};

function sparseCase(rows: number, sources: number, width: number): OpCase {
  // Some rows get several entries, and some get none.
  const entries = range(rows).flatMap((to) =>
    range(to % 3).map((k) => [(7 * to + k) % sources, to, Math.sin(to + k)]),
  );
  const map = sparseMap(rows, (add) =>
    entries.forEach(([from, to, weight]) => add(from, to, weight)),
  );
  return {
    kernel: 'Sparse product',
    shapes: [[sources, width]],
    op: (x) => [sparseProduct(map, x)],
    plain: (x) => {
      const output = new Array<number>(rows * width).fill(0);
      for (const [from, to, weight] of entries)
        for (let k = 0; k < width; k++) output[to * width + k] += weight * x[from * width + k];
      return [output];
    },
  };
}

/** A broadcast, a transpose, costly functions and both reductions, which a plan makes into a few loops. */
function loopCase(rows: number, columns: number): OpCase {
  const entry = (x: number, shift: number): number =>
    Math.log(1 + Math.exp(x + shift)) * Math.cos(x) + Math.sqrt(1 + x * x);
  return {
    kernel: 'Fused loops',
    shapes: [[rows, columns], [columns]],
    op: (x, shifts) => {
      const y = tf.add(
        tf.mul(tf.softplus(tf.add(x, shifts)), tf.cos(x)),
        tf.sqrt(tf.add(tf.square(x), 1)),
      );
      return [tf.transpose(y), tf.mean(y, 0), tf.max(y, 1)];
    },
    plain: (x, shifts) => {
      const y = reference
        .rowsOf(x, columns)
        .map((row) => row.map((value, j) => entry(value, shifts[j])));
      const byColumn = range(columns).map((j) => y.map((row) => row[j]));
      return [
        byColumn.flat(),
        byColumn.map((own) => sum(own) / rows),
        y.map((row) => Math.max(...row)),
      ];
    },
  };
}

export const OP_CASES: OpCase[] = [
  ...ACTIVATIONS.map((activation) => denseCase(activation, [5], 3, 7)),
  denseCase('silu', [1], 1, 1),
  denseCase('silu', [37], 133, 43),
  denseCase('linear', [3, 701], 32, 2),
  ...[false, true].flatMap((withMeans) => [
    attentionCase(withMeans, [1, 1, 1, 1, 1], false),
    attentionCase(withMeans, [3, 3, 7, 11, 5], true),
    attentionCase(withMeans, [2, 1, 67, 71, 8], !withMeans),
  ]),
  ...[
    [1, 1, 1, 1, 1],
    [3, 5, 23, 2, 3],
    [1, 7, 5, 6, 9],
  ].map(gruCase),
  normCase(1, 5),
  normCase(131, 19),
  ...[
    [1, 1, 1, 1],
    [67, 133, 3, 2],
    [5, 7, 19, 1],
  ].flatMap(pairwiseCases),
  SELF_DISTANCES,
  sparseCase(2, 1, 1),
  sparseCase(131, 17, 5),
  loopCase(1, 2),
  loopCase(701, 13),
];

import { onWebGpu } from '../backends.ts';
import {
  dispatch,
  GpuFault,
  groupsFor,
  WORK_PER_SUBMISSION,
  WORKGROUP_FLOATS,
  type Kernel,
} from '../gpu/dispatch.ts';
import * as tf from '../tf.ts';
import { traced } from '../trace/recorder.ts';
import { simd, transposed } from '../wasm/module.ts';
import common from '../wgsl/pairwise-common.wgsl?raw';
import gradientSource from '../wgsl/pairwise-gradient.wgsl?raw';
import logSumExpSource from '../wgsl/pairwise-log-sum-exp.wgsl?raw';
import sumSource from '../wgsl/pairwise-sum.wgsl?raw';
import distancesSource from '../wgsl/squared-distances.wgsl?raw';
import { allocate, customOp, demand, type Gradients } from './custom-op.ts';

/** exp(−scale·‖x − y‖²), or ‖x − y‖ itself. */
export type PairKernel = { kind: 'gaussian'; scale: number } | { kind: 'distance' };

/** Points [count, size], each with values [count, channels] and an offset to its log kernel. */
interface Side {
  points: tf.Tensor;
  values: tf.Tensor;
  offsets?: tf.Tensor;
}

const SUM = { name: 'pairwise-sum', sources: [common, sumSource] };
const GRADIENT = { name: 'pairwise-gradient', sources: [common, gradientSource] };
const LOG_SUM_EXP = { name: 'pairwise-log-sum-exp', sources: [common, logSumExpSource] };
const DISTANCES = { name: 'squared-distances', sources: [distancesSource] };

function checkPoints(x: tf.Tensor, y: tf.Tensor): void {
  demand(
    x.rank === 2 && y.rank === 2 && x.shape[1] === y.shape[1],
    `points [${x.shape}] and [${y.shape}] do not fit`,
  );
}

/** Runs one of the three kernels in which each point of `own` meets every point of `other`. */
function sweep(
  kernel: Kernel,
  own: Omit<Side, 'values'> & Partial<Side>,
  other: Side,
  pair: PairKernel,
): tf.Tensor {
  const [n, size] = own.points.shape;
  const [m, channels] = other.values.shape;
  const [gaussian, scale] = pair.kind === 'gaussian' ? [true, pair.scale] : [false, 0];
  const output = allocate(kernel === LOG_SUM_EXP ? [n] : [n, kernel === SUM ? channels : size]);
  const offsets = tf.concat([own.offsets ?? tf.zeros([n]), other.offsets ?? tf.zeros([m])]);
  const extra = kernel === GRADIENT && own.values ? [own.values] : [];

  if (!onWebGpu()) {
    const y = transposed(other.points);
    const row = allocate([4, m]);
    if (kernel === LOG_SUM_EXP) {
      simd(
        'pairwiseLogSumExp',
        own.points,
        y,
        tf.slice(offsets, n),
        output,
        row,
        n,
        m,
        size,
        scale,
      );
    } else {
      const name = kernel === SUM ? 'pairwiseSum' : 'pairwiseGradient';
      simd(
        name,
        own.points,
        y,
        offsets,
        kernel === SUM ? other.values : transposed(other.values),
        ...extra,
        output,
        row,
        n,
        m,
        size,
        channels,
        Number(gaussian),
        scale,
      );
    }
    return output;
  }

  const tile = Math.min(64, Math.floor((WORKGROUP_FLOATS - 16) / (size + channels + 1)));
  if (tile < 4) throw new GpuFault('the points have too many coordinates for workgroup memory');
  const chunk = 64 * Math.ceil(WORK_PER_SUBMISSION / (64 * m * (size + channels)));
  for (let first = 0; first < n; first += chunk) {
    dispatch(kernel, {
      buffers: [own.points, other.points, offsets, other.values, output, ...extra],
      integers: [n, m, first],
      reals: [scale],
      constants: { SIZE: size, CHANNELS: channels, TILE: tile, GAUSSIAN: gaussian },
      workgroups: groupsFor(Math.min(chunk, n - first)),
      isLong: chunk < n,
    });
  }
  return output;
}

/** The gradients of Σᵢⱼ (left.values[i]·right.values[j])·k(xᵢ, yⱼ), which is symmetric in its sides. */
function pairGradients(
  left: Side,
  right: Side,
  pair: PairKernel,
): Required<Gradients<'x' | 'y' | 'values'>> {
  return {
    x: () => sweep(GRADIENT, left, right, pair),
    y: () => sweep(GRADIENT, right, left, pair),
    values: () => sweep(SUM, right, left, pair),
  };
}

/** Σⱼ k(xᵢ, yⱼ)·values[j], as [n, channels], without ever storing the n × m kernel. */
export const kernelSum = traced(
  (x: tf.Tensor, y: tf.Tensor, values: tf.Tensor, pair: PairKernel): tf.Tensor => {
    checkPoints(x, y);
    demand(
      values.rank === 2 && values.shape[0] === y.shape[0],
      'each point of y needs a row of values',
    );
    return customOp(
      { x, y, values },
      () => ({
        outputs: [sweep(SUM, { points: x }, { points: y, values }, pair)],
        saved: [x, y, values],
      }),
      ([upstream], saved) =>
        pairGradients(
          { points: saved[0], values: upstream },
          { points: saved[1], values: saved[2] },
          pair,
        ),
    )[0];
  },
);

/** log Σⱼ exp(offsets[j] − scale·‖xᵢ − yⱼ‖²), as [n]: half a Sinkhorn iteration, in the log domain. */
export const kernelLogSumExp = traced(
  (x: tf.Tensor, y: tf.Tensor, offsets: tf.Tensor, scale: number): tf.Tensor => {
    checkPoints(x, y);
    demand(offsets.rank === 1 && offsets.size === y.shape[0], 'each point of y needs an offset');
    const pair = { kind: 'gaussian', scale } as const;
    const sideOf = (points: tf.Tensor, own: tf.Tensor): Side => ({
      points,
      offsets: own,
      values: tf.ones([own.size, 1]),
    });
    return customOp(
      { x, y, offsets },
      () => {
        const output = sweep(LOG_SUM_EXP, { points: x }, sideOf(y, offsets), pair);
        return { outputs: [output], saved: [x, y, offsets, output] };
      },
      ([upstream], saved) => {
        // Offsetting each row by its own result turns the kernel into that row's softmax weights.
        const left = {
          points: saved[0],
          offsets: tf.neg(saved[3]),
          values: tf.reshape(upstream, [-1, 1]),
        };
        const gradients = pairGradients(left, sideOf(saved[1], saved[2]), pair);
        return {
          x: gradients.x,
          y: gradients.y,
          offsets: () => tf.reshape(gradients.values(), [-1]),
        };
      },
    )[0];
  },
);

/** The n × m matrix of ‖xᵢ − yⱼ‖². */
export const squaredDistances = traced((x: tf.Tensor, y: tf.Tensor): tf.Tensor => {
  checkPoints(x, y);
  const [n, size] = x.shape;
  const [m] = y.shape;
  const pull = (own: tf.Tensor, other: tf.Tensor, weights: tf.Tensor): tf.Tensor =>
    tf.mul(2, tf.sub(tf.mul(tf.sum(weights, 1, true), own), tf.matMul(weights, other)));
  return customOp(
    { x, y },
    () => {
      const output = allocate([n, m]);
      const workgroups = Math.ceil(n / 8) * Math.ceil(m / 8);
      if (onWebGpu())
        dispatch(DISTANCES, { buffers: [x, y, output], integers: [n, m, size], workgroups });
      else simd('squaredDistances', x, transposed(y), output, n, m, size);
      return { outputs: [output], saved: [x, y] };
    },
    ([upstream], [left, right]) => ({
      x: () => pull(left, right, upstream),
      y: () => pull(right, left, tf.transpose(upstream)),
    }),
  )[0];
});

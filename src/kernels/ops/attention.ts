import { onWebGpu } from '../backends.ts';
import { allocateOnDevice, dispatch, WORKGROUP_FLOATS, type Kernel } from '../gpu/dispatch.ts';
import * as tf from '../tf.ts';
import { recording, traced } from '../trace/recorder.ts';
import { allocateInHeap, simd } from '../wasm/module.ts';
import common from '../wgsl/attention-common.wgsl?raw';
import forwardSource from '../wgsl/attention-forward.wgsl?raw';
import keySource from '../wgsl/attention-key-gradient.wgsl?raw';
import meanSource from '../wgsl/attention-mean-weights.wgsl?raw';
import querySource from '../wgsl/attention-query-gradient.wgsl?raw';
import values from '../wgsl/attention-values.wgsl?raw';
import type { AttentionForm, AttentionInputs, Problem } from './attention-form.ts';
import { IN_LOOPS } from './attention-in-loops.ts';
import { customOp, demand } from './custom-op.ts';

const MAX_HEAD_SIZE = 256;
const MOST_KEPT_WEIGHTS = 2 ** 20;
/** As in simd/attention.ts. */
const CPU_BLOCK = 64;

const FORWARD = { name: 'attention-forward', sources: [common, values, forwardSource] };
const MEAN_WEIGHTS = { name: 'attention-mean-weights', sources: [common, meanSource] };
const QUERY_GRADIENT = { name: 'attention-query-gradient', sources: [common, values, querySource] };
const KEY_GRADIENT = { name: 'attention-key-gradient', sources: [common, values, keySource] };

/** Runs a kernel that has a thread for each of `positions` queries or keys. */
function launch(
  kernel: Kernel,
  problem: Problem,
  positions: number,
  buffers: tf.Tensor[],
  withMeans = false,
): void {
  const { batch, heads, queries, keys, size, q, k } = problem;
  // Short sequences get small workgroups, so that few threads idle, and small tiles.
  const threads = Math.min(64, 16 * Math.ceil(positions / 16));
  const passing = 16 * Math.ceil((queries + keys - positions) / 16);
  const tile = Math.min(64, passing, Math.floor(WORKGROUP_FLOATS / (2 * 4 * Math.ceil(size / 4))));
  dispatch(kernel, {
    buffers: [q, k, ...buffers],
    integers: [batch, heads, queries, keys],
    constants: { SIZE: size, THREADS: threads, TILE: tile, MEAN_WEIGHTS: withMeans },
    workgroups: batch * heads * Math.ceil(positions / threads),
  });
}

const GPU: AttentionForm = {
  forward(problem, withMeans) {
    const { q, v, keyMask, batch, heads, queries, keys } = problem;
    const output = allocateOnDevice(q.shape);
    const logTotals = allocateOnDevice([batch, queries, heads]);
    launch(FORWARD, problem, queries, [keyMask, v, output, logTotals]);
    if (!withMeans) return { outputs: [output], kept: [logTotals] };
    const perSequence = allocateOnDevice([batch, heads, keys]);
    launch(MEAN_WEIGHTS, problem, keys, [keyMask, logTotals, perSequence]);
    return { outputs: [output, tf.mean(perSequence, 0)], kept: [logTotals] };
  },
  backward(problem, [logTotals], dOutput, dMeans) {
    const { q, k, v, keyMask, queries, keys } = problem;
    // One buffer for both, because a kernel may bind only eight.
    const keyFacts = dMeans ? tf.concat([keyMask, dMeans]) : keyMask;
    const [dq, dk, dv, queryFacts] = [q.shape, k.shape, v.shape, [logTotals.size, 2]].map(
      allocateOnDevice,
    );
    launch(
      QUERY_GRADIENT,
      problem,
      queries,
      [keyFacts, v, dOutput, logTotals, dq, queryFacts],
      !!dMeans,
    );
    launch(KEY_GRADIENT, problem, keys, [keyFacts, v, dOutput, queryFacts, dk, dv], !!dMeans);
    return [dq, dk, dv];
  },
};

const CPU: AttentionForm = {
  forward({ q, k, v, keyMask, batch, heads, queries, keys, size }, withMeans) {
    const shapes = withMeans ? [q.shape, [heads, keys]] : [q.shape];
    const outputs = shapes.map((shape) => allocateInHeap(shape, { cleared: true }));
    const scratch = allocateInHeap([size + CPU_BLOCK, keys]);
    simd(
      'attentionForward',
      q,
      k,
      v,
      keyMask,
      outputs[0],
      outputs[1] ?? 0,
      scratch,
      batch,
      heads,
      queries,
      keys,
      size,
    );
    return { outputs, kept: [] };
  },
  backward({ q, k, v, keyMask, batch, heads, queries, keys, size }, _kept, dOutput, dMeans) {
    const gradients = [q, k, v].map(({ shape }) => allocateInHeap(shape, { cleared: true }));
    const scratch = allocateInHeap([2 * (size + CPU_BLOCK), keys]);
    simd(
      'attentionBackward',
      q,
      k,
      v,
      keyMask,
      dOutput,
      dMeans ?? 0,
      ...gradients,
      scratch,
      batch,
      heads,
      queries,
      keys,
      size,
    );
    return gradients;
  },
};

function attend(
  { q, k, v, heads, keyMask: given }: AttentionInputs,
  withMeans: boolean,
): tf.Tensor[] {
  const [batch, queries, width] = q.shape;
  const keys = k.shape[1] ?? 0;
  const sizes = { batch, queries, keys, heads, size: width / heads };
  const fits = (tensor: tf.Tensor, shape: number[]): boolean =>
    tf.util.arraysEqual(tensor.shape, shape);
  demand(
    q.rank === 3 && [k, v].every((each) => fits(each, [batch, keys, width])),
    `q [${q.shape}], k [${k.shape}] and v [${v.shape}] do not fit`,
  );
  demand(
    width % heads === 0 && sizes.size <= MAX_HEAD_SIZE,
    `${heads} heads do not divide ${width} into parts of at most ${MAX_HEAD_SIZE}`,
  );
  demand(
    !given || (fits(given, [batch, keys]) && given.dtype === 'float32'),
    'the key mask must be float32 [batch, keys]',
  );
  const isShort = recording && batch * heads * queries * keys <= MOST_KEPT_WEIGHTS;
  const form = onWebGpu() ? GPU : isShort ? IN_LOOPS : CPU;
  return customOp(
    { q, k, v },
    () => {
      const keyMask = given ?? tf.ones([batch, keys]);
      const { outputs, kept } = form.forward({ q, k, v, keyMask, ...sizes }, withMeans);
      return { outputs, saved: [q, k, v, keyMask, ...kept] };
    },
    ([dOutput, dMeans], saved) => {
      const problem = { q: saved[0], k: saved[1], v: saved[2], keyMask: saved[3], ...sizes };
      const [dq, dk, dv] = form.backward(problem, saved.slice(4), dOutput, dMeans);
      return { q: () => dq, k: () => dk, v: () => dv };
    },
  );
}

/** Multi-head softmax(q·kᵀ/√size)·v. A query whose keys are all masked gets zeros. */
export const attention = traced((inputs: AttentionInputs): tf.Tensor => {
  return attend(inputs, false)[0];
});

/** Also each head's weights, averaged over the batch and the queries: [heads, keys], differentiable. */
export const attentionWithWeights = traced(
  (
    inputs: AttentionInputs,
  ): {
    output: tf.Tensor;
    meanWeights: tf.Tensor;
  } => {
    const [output, meanWeights] = attend(inputs, true);
    return { output, meanWeights };
  },
);

import { onWebGpu } from '../../kernels/backends.ts';
import { readStep } from '../../kernels/compiled.ts';
import { attention } from '../../kernels/ops/attention.ts';
import { sample } from '../../kernels/sampler/sample.ts';
import { applyNetwork } from '../../kernels/score-network.ts';
import * as tf from '../../kernels/tf.ts';
import { range } from '../../math/arrays.ts';
import { Adam } from '../adam.ts';
import { attentionBlock } from '../layers.ts';
import type { Parameters } from '../parameters.ts';
import { euler } from '../samplers/flow.ts';
import * as stock from './stock.ts';

export type Side = 'ours' | 'stock';

export interface Job {
  /** Does the work `times` times over, waits for the engine, and returns the last result. */
  run: (times: number) => Promise<ArrayLike<number>>;
  dispose?: () => void;
}

export interface Workload {
  name: string;
  about: () => string;
  /** Both sides get equal parameters, and so must give equal results. */
  prepare: (side: Side, parameters: Parameters) => Job;
}

const SEQUENCES = [64, 48, 16];
const BLOCK = { size: 32, heads: 4, hidden: 64 };
const LEARNING_RATE = 1e-3;

/** Ours is a compiled step, and the stock side runs eagerly. */
function repeated(side: Side, work: () => tf.Tensor): Job['run'] {
  return async (times) => {
    if (side === 'stock') {
      for (let time = 1; time < times; time++) tf.tidy(() => void work());
      const last = tf.tidy(work);
      return last.data().finally(() => last.dispose());
    }
    // A result that nothing reads would not be computed at all.
    const reads = range(times).map(() => readStep(() => [work()]));
    return (await Promise.all(reads))[times - 1][0];
  };
}

function attendOn(side: Side): (q: tf.Tensor, k: tf.Tensor, v: tf.Tensor) => tf.Tensor {
  return (q, k, v) =>
    side === 'ours' ? attention({ q, k, v, heads: 1 }) : stock.attention(q, k, v, 1);
}

/** Training steps of a model, made already from `parameters`, on one fixed batch. */
function trainingJob(
  side: Side,
  parameters: Parameters,
  shape: number[],
  model: (x: tf.Tensor) => tf.Tensor,
): Job {
  const variables = [...parameters.variables];
  const x = parameters.normal(shape, 1);
  const y = parameters.normal(shape, 1);
  const loss = (): tf.Scalar => tf.mean(tf.square(tf.sub(model(x), y)));
  const optimiser =
    side === 'ours' ? new Adam(variables) : tf.train.adam(LEARNING_RATE, 0.9, 0.999, 1e-8);
  const step = (): tf.Tensor =>
    optimiser instanceof Adam
      ? optimiser.minimise(loss, LEARNING_RATE)
      : (optimiser.minimize(loss, true, variables) as tf.Tensor);
  return { run: repeated(side, step), dispose: () => optimiser.dispose() };
}

function layersOf(parameters: Parameters, sizes: number[]): ReturnType<Parameters['dense']>[] {
  return sizes.slice(1).map((units, i) => parameters.dense(sizes[i], units));
}

function samplerJob(side: Side, parameters: Parameters): Job {
  const rows = 1024;
  const dimensions = 16;
  const steps = 10;
  const layers = layersOf(parameters, [dimensions, 64, 64, dimensions]);
  const start = Float32Array.from(range(rows * dimensions), Math.sin);
  const free = start.map((_, cell) => Number(cell % 3 === 0));
  const stages = euler(steps, () => ({ timeFeatures: [], skip: 0 }));
  const job = {
    rows,
    dimensions,
    start,
    free,
    stages,
    context: new Float32Array(0),
    seed: 0,
    tracedRows: 0,
  };
  const ours = async (): Promise<ArrayLike<number>> =>
    (await sample({ layers, periodic: 0 }, job)).state;
  const inStockOps = repeated('stock', () => {
    const stride = tf.tensor(
      free.map((flag) => flag / steps),
      [rows, dimensions],
    );
    return range(steps).reduce(
      (x) => tf.tidy(() => tf.add(x, tf.mul(stride, stock.scoreNetwork(layers, x)))),
      tf.tensor(start, [rows, dimensions]),
    );
  });
  const once = side === 'ours' ? ours : () => inStockOps(1);
  return {
    run: async (times) => {
      for (let time = 1; time < times; time++) await once();
      return once();
    },
  };
}

export const WORKLOADS: Workload[] = [
  {
    name: 'attention-forward',
    about: () => '64 sequences of 48 × 16',
    prepare: (side, parameters) => {
      const [q, k, v] = range(3).map(() => parameters.normal(SEQUENCES, 1));
      return { run: repeated(side, () => attendOn(side)(q, k, v)) };
    },
  },
  {
    name: 'attention-train',
    about: () =>
      onWebGpu()
        ? 'The same, forward and backward'
        : 'A training step of a Transformer block: 16 sequences of 48 × 32, 4 heads',
    prepare: (side, parameters) => {
      if (!onWebGpu()) {
        const block = (side === 'ours' ? attentionBlock : stock.attentionBlock)(parameters, BLOCK);
        return trainingJob(side, parameters, [16, 48, BLOCK.size], block);
      }
      const [upstream, ...inputs] = range(4).map(() => parameters.normal(SEQUENCES, 1));
      const loss = (): tf.Scalar =>
        tf.sum(tf.mul(attendOn(side)(inputs[0], inputs[1], inputs[2]), upstream));
      const gradients = (): tf.Tensor[] =>
        tf.valueAndGradients(loss, inputs as tf.Variable[]).gradients as tf.Tensor[];
      return { run: repeated(side, () => tf.addN(gradients())) };
    },
  },
  {
    name: 'sampler',
    about: () => '10 Euler steps through a 16-64-64-16 network, on 1,024 rows',
    prepare: samplerJob,
  },
  {
    name: 'score-train',
    about: () => 'A training step of a 16-128-128-16 network at batch 128, with Adam',
    prepare: (side, parameters) => {
      const layers = layersOf(parameters, [16, 128, 128, 16]);
      const model = (x: tf.Tensor): tf.Tensor =>
        side === 'ours' ? applyNetwork({ layers, periodic: 0 }, x) : stock.scoreNetwork(layers, x);
      return trainingJob(side, parameters, [128, 16], model);
    },
  },
];

import { isAbort } from '../../common/errors.ts';
import { onWebGpu } from '../../kernels/backends.ts';
import { buffersInUse } from '../../kernels/gpu/dispatch.ts';
import { normalNoise } from '../../kernels/ops/noise.ts';
import { sampleWith } from '../../kernels/sampler/stages.ts';
import * as tf from '../../kernels/tf.ts';
import { Random } from '../../math/random.ts';
import { denseLayer, multiHeadAttention } from '../layers.ts';
import { withParameters } from '../parameters.ts';
import { heun } from '../samplers/flow.ts';
import { train } from '../train.ts';

const LEAK_RUNS = 100;

/** Trains a tiny model and samples from it, unless it is stopped during its first step. */
function runOnce(stopped: boolean): Promise<unknown> {
  return withParameters(new Random('leaks'), async (parameters) => {
    const attend = multiHeadAttention(parameters, 4, 2);
    const head = denseLayer(parameters, 4, 4, 'silu');
    const model = (x: tf.Tensor): tf.Tensor =>
      head(attend.apply({ queries: tf.reshape(x, [1, 3, 4]) }));
    const stopper = new AbortController();
    const loss = (step: number): tf.Scalar => {
      if (stopped) stopper.abort();
      return tf.sum(model(normalNoise([12], 1, step)));
    };
    await train({
      objectives: [{ variables: parameters.variables, loss, learningRate: () => 0.01 }],
      steps: 2,
      signal: stopper.signal,
      onProgress: () => {},
    });
    const cells = new Float32Array(12).fill(1);
    const stages = heun(1, () => ({ timeFeatures: [], skip: 0 }));
    return sampleWith(() => model, {
      rows: 3,
      dimensions: 4,
      start: cells,
      free: cells,
      stages,
      seed: 1,
      tracedRows: 1,
    });
  });
}

/** How many more tensors and buffers exist after a hundred runs and a hundred stops than before. */
export async function countLeaks(): Promise<{ tensors: number; buffers: number }> {
  const counts = (): number[] => [
    tf.memory().numTensors,
    onWebGpu() ? buffersInUse() : tf.backend().numDataIds(),
  ];
  const before = counts();
  for (let run = 0; run < 2 * LEAK_RUNS; run++) {
    await runOnce(run % 2 === 1).catch((error: unknown) => {
      if (!isAbort(error)) throw error;
    });
  }
  const [tensors, buffers] = counts().map((count, k) => count - before[k]);
  return { tensors, buffers };
}

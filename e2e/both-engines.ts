// Runs in a blank page, where it trains on each engine in turn. agreement.spec.ts bundles it.
import { activateWasm, activateWebGpu } from '../src/kernels/backends.ts';
import { runStep, withPlans } from '../src/kernels/compiled.ts';
import { guarded } from '../src/kernels/gpu/guard.ts';
import { dense } from '../src/kernels/ops/dense.ts';
import * as tf from '../src/kernels/tf.ts';
import { range } from '../src/math/arrays.ts';
import { Random } from '../src/math/random.ts';
import { Adam } from '../src/nn/adam.ts';
import { worstError } from '../src/nn/diagnostics/check.ts';
import { countTraffic } from '../src/nn/diagnostics/traffic.ts';
import { mlp } from '../src/nn/layers.ts';
import { withParameters } from '../src/nn/parameters.ts';
import { read, tensorOf } from '../src/nn/tensors.ts';
import { train } from '../src/nn/train.ts';
import { distanceBetween, methodOn, taskOn } from '../tests/support/engines.ts';
import { resultsOf } from '../tests/support/random-graphs.ts';

const labels = new Set();
const { setPipeline } = GPUComputePassEncoder.prototype;
GPUComputePassEncoder.prototype.setPipeline = function (pipeline) {
  labels.add(pipeline.label);
  setPipeline.call(this, pipeline);
};

async function onEach(run) {
  labels.clear();
  const wasm = await run('wasm');
  const webgpu = await run('webgpu');
  return {
    ran: [wasm.ran, webgpu.ran],
    apart: distanceBetween(wasm, webgpu),
    kernels: [...labels],
  };
}

globalThis.engines = {
  method: (id, options) => onEach((engine) => methodOn(engine, id, options)),
  task: (id, options) => onEach((engine) => taskOn(engine, id, options)),

  /** The seeds whose random chains of ops give other results on WebGPU than eagerly on WASM. */
  async wrongChains(count) {
    const wrong = [];
    for (const seed of range(count)) {
      await activateWasm();
      const expected = await resultsOf(seed, true);
      await activateWebGpu();
      const error = worstError(await guarded(() => resultsOf(seed, false)), expected);
      if (!(error < 1e-3)) wrong.push([seed, error]);
    }
    return wrong;
  },

  async stockOps() {
    await activateWebGpu();
    const work = async () => {
      // Large enough that TensorFlow.js does not do the work on the CPU.
      const x = tf.sin(tf.tensor(range(4096), [2048, 2]));
      const flags = tf.cast(tf.greater(x, 0), 'float32');
      const long = tf.addN(range(60).map((k) => tf.add(tf.mul(x, 0), k)));
      const summing = { weights: tf.ones([2, 1]), bias: tf.zeros([1]) };
      const [counts, expected, total] = await read(() => [
        dense(flags, summing),
        tf.sum(tf.step(x), 1),
        long,
      ]);
      const [first, second] = range(2).map(() => tf.variable(tf.ones([2048])));
      second.assign(first);
      const optimiser = new Adam([first]);
      runStep(() => optimiser.minimise(() => tf.sum(first), 0.5));
      const [moved, kept] = await Promise.all([first.data(), second.data()]);
      return {
        castsAgree: counts.every((count, k) => count === expected[k]),
        total: total[0],
        moved: Math.round(1000 * moved[0]) / 1000,
        kept: kept[0],
      };
    };
    return guarded(() => withPlans(work));
  },

  /** What 40 replays of a step ask of the device, and the plans' buffers that are left after runs that end in each way. */
  async replays() {
    await activateWebGpu();
    const live = new Set();
    const made = { buffers: 0, submissions: 0 };
    const { createBuffer } = GPUDevice.prototype;
    GPUDevice.prototype.createBuffer = function (descriptor) {
      const buffer = createBuffer.call(this, descriptor);
      made.buffers++;
      if (descriptor.label === 'plan') live.add(buffer);
      buffer.destroy = () => (live.delete(buffer), GPUBuffer.prototype.destroy.call(buffer));
      return buffer;
    };
    const { submit } = GPUQueue.prototype;
    GPUQueue.prototype.submit = function (work) {
      made.submissions++;
      submit.call(this, work);
    };
    const withModel = (work) =>
      guarded(() =>
        withPlans(() =>
          withParameters(new Random(1), (parameters) => {
            const model = mlp(parameters, [3, 8, 2], 'silu');
            return work(parameters.variables, (factor) =>
              tf.mul(tf.mean(tf.square(model(tensorOf([5, 3], Math.sin)))), factor),
            );
          }),
        ),
      );
    const traffic = await withModel(async (variables, loss) => {
      const optimiser = new Adam(variables);
      const step = () => runStep(() => optimiser.minimise(() => loss(1), 0.01));
      step();
      Object.assign(made, { buffers: 0, submissions: 0 });
      const counted = {
        ...(await countTraffic(async () => range(40).forEach(step))),
        ...made,
        held: live.size > 0,
      };
      optimiser.dispose();
      return counted;
    });
    const endings = [];
    for (const upset of [() => 1, () => NaN, (stopper) => (stopper.abort(), 1)]) {
      const stopper = new AbortController();
      const training = (variables, loss) =>
        train({
          objectives: [
            {
              variables,
              learningRate: () => 0.01,
              loss: (step) => loss(step === 3 ? upset(stopper) : 1),
            },
          ],
          steps: 30,
          signal: stopper.signal,
          onProgress: () => {},
        });
      endings.push(
        await withModel(training).then(
          () => 'done',
          (error) => error.name,
        ),
      );
    }
    return { traffic, endings, left: live.size };
  },

  /** How many steps a training of 5,000 takes, when its first breaks a rule of the device. */
  async stepsAfterFault() {
    await activateWebGpu();
    const weights = tf.variable(tf.ones([4]));
    let steps = 0;
    const loss = () => {
      if (++steps === 1) tf.backend().device.createBuffer({ size: 4, usage: 0 });
      return tf.sum(weights);
    };
    const training = {
      objectives: [{ variables: [weights], learningRate: () => 0.1, loss }],
      steps: 5000,
      signal: new AbortController().signal,
      onProgress: () => {},
    };
    const message = await guarded(() => train(training)).catch((error) => error.message);
    return { steps, message };
  },
};

// The kernels that have no gradient: samplers, noise and the optimiser.
import { readStep, runStep } from '../../kernels/compiled.ts';
import { normalNoise } from '../../kernels/ops/noise.ts';
import type { SamplerJob, Stage } from '../../kernels/sampler/plan.ts';
import { sample } from '../../kernels/sampler/sample.ts';
import { sampleWith } from '../../kernels/sampler/stages.ts';
import { WAVES_PER_VALUE } from '../../kernels/score-network.ts';
import * as tf from '../../kernels/tf.ts';
import { range } from '../../math/arrays.ts';
import { Adam } from '../adam.ts';
import type { Parameters } from '../parameters.ts';
import { ddim, ddpm, multistep } from '../samplers/denoising.ts';
import { euler, eulerMaruyama, heun, type ModelCall } from '../samplers/flow.ts';
import { NoiseSchedule } from '../samplers/schedule.ts';
import * as reference from './reference.ts';

export interface RunCase {
  kernel: string;
  run: (
    parameters: Parameters,
  ) => Promise<{ ours: ArrayLike<number>[]; plain: ArrayLike<number>[] }>;
}

const CONTEXT_SIZE = 3;
const call: ModelCall = (t) => ({
  timeFeatures: [Math.sin(t), Math.cos(t)],
  skip: 0.3 * Math.cos(t),
});
const schedule = NoiseSchedule.quadratic(7, 0.01, 0.2);

const SAMPLERS = {
  Euler: euler(6, call),
  Heun: heun(4, call),
  'Euler–Maruyama': eulerMaruyama(6, call, 2),
  DDPM: ddpm(schedule, call),
  DDIM: ddim(schedule, [7, 4.5, 2, 0], call),
  'Multistep, order 2': multistep(schedule, schedule.everyStep(), 2, call),
  'Multistep, order 4': multistep(schedule, schedule.everyStep(), 4, call),
};

function jobOf(
  stages: Stage[],
  rows: number,
  dimensions: number,
): SamplerJob & { context: Float32Array } {
  const normals = (stream: number, length: number): Float32Array =>
    Float32Array.from(range(length), (i) => reference.counterNormal(1, stream, i));
  const free = new Float32Array(rows * dimensions).map((_, cell) => Number(cell % 4 !== 1));
  const start = normals(0, rows * dimensions);
  return {
    rows,
    dimensions,
    stages,
    start,
    free,
    context: normals(1, rows * CONTEXT_SIZE),
    seed: 4_000_000_007,
    tracedRows: Math.ceil(rows / 2),
  };
}

function stepCase(kernel: string, stages: Stage[], rows: number): RunCase {
  return {
    kernel: `Sampler: ${kernel}`,
    run: async () => {
      const job = jobOf(stages, rows, 3);
      const { state, paths } = await sampleWith(
        () =>
          (point, { timeFeatures }) =>
            tf.mul(tf.abs(point), timeFeatures[0]),
        job,
      );
      return {
        ours: [state, paths],
        plain: reference.sample(job, (point, _row, { timeFeatures }) =>
          point.map((u) => Math.abs(u) * timeFeatures[0]),
        ),
      };
    },
  };
}

function networkCase(stages: Stage[], [rows, dimensions, periodic, width]: number[]): RunCase {
  return {
    kernel: 'Whole score network',
    run: async (parameters) => {
      const job = jobOf(stages, rows, dimensions);
      const sizes = [
        dimensions + WAVES_PER_VALUE * periodic + CONTEXT_SIZE + 2,
        width,
        width,
        width,
        dimensions,
      ];
      const layers = sizes.slice(1).map((units, i) => ({
        weights: parameters.normal([sizes[i], units], 1.5 / Math.sqrt(sizes[i])),
        bias: parameters.normal([units], 0.3),
      }));
      const { state, paths } = await sample({ layers, periodic }, job);
      const values = await Promise.all(
        parameters.variables.map(async (variable) => [...(await variable.data())]),
      );
      const context = reference.rowsOf([...job.context], CONTEXT_SIZE);
      const plain = reference.sample(job, (point, row, { timeFeatures }) =>
        reference.scoreNetwork(values, point, periodic, [...context[row], ...timeFeatures]),
      );
      return { ours: [state, paths], plain };
    },
  };
}

function noiseCase(count: number, stride: number): RunCase {
  return {
    kernel: 'Noise',
    run: async () => {
      const [values] = await readStep(() => [normalNoise([count], 3_000_000_019, 5)]);
      const places = range(Math.ceil(count / stride)).map((i) => count - 1 - i * stride);
      return {
        ours: [places.map((i) => values[i])],
        plain: [places.map((i) => reference.counterNormal(3_000_000_019, 5, i))],
      };
    },
  };
}

function adamCase(count: number): RunCase {
  return {
    kernel: 'Adam',
    run: async (parameters) => {
      const weights = parameters.normal([count], 0.3);
      const start = [...(await weights.data())];
      const optimiser = new Adam(parameters.variables, { weightDecay: 0.1 });
      // The gradient of Σ sin(w), given outright, since the stock sine is coarse on some adapters.
      for (let step = 0; step < 5; step++) {
        const slopes = (await weights.data<'float32'>()).map(Math.cos);
        runStep(() => optimiser.minimise(() => tf.sum(tf.mul(weights, slopes)), 0.05));
      }
      optimiser.dispose();
      return { ours: [await weights.data()], plain: [reference.adamOnSines(start, 5, 0.05, 0.1)] };
    },
  };
}

export const RUN_CASES: RunCase[] = [
  ...Object.entries(SAMPLERS).flatMap(([name, stages]) => [
    stepCase(name, stages, 1),
    stepCase(name, stages, 47),
  ]),
  networkCase(euler(1, call), [37, 71, 9, 96]),
  networkCase(SAMPLERS.Heun, [1, 2, 2, 23]),
  networkCase(SAMPLERS['Euler–Maruyama'], [9, 3, 0, 256]),
  networkCase(SAMPLERS['Multistep, order 4'], [19, 5, 1, 23]),
  noiseCase(1, 1),
  noiseCase(131, 1),
  // More workgroups than one dimension of a dispatch allows.
  noiseCase(65_536 * 64 + 3, 4099),
  adamCase(1),
  adamCase(131),
];

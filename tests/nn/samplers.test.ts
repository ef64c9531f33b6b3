import { beforeAll, describe, expect, test } from 'vitest';
import { activateWasm } from '../../src/kernels/backends.ts';
import { normalNoise } from '../../src/kernels/ops/noise.ts';
import { sampleWith } from '../../src/kernels/sampler/stages.ts';
import * as tf from '../../src/kernels/tf.ts';
import { range } from '../../src/math/arrays.ts';
import { Random } from '../../src/math/random.ts';
import { mean, variance } from '../../src/math/statistics.ts';
import { ddim, ddpm, multistep, transfer } from '../../src/nn/samplers/denoising.ts';
import { euler, eulerMaruyama, heun } from '../../src/nn/samplers/flow.ts';
import { NoiseSchedule } from '../../src/nn/samplers/schedule.ts';

beforeAll(activateWasm);

// Cell 1 of each row is observed. Given it, cell 0 is N(0.8·observed, 0.6²).
const OBSERVED = 1.5;
const MEAN = 0.8 * OBSERVED;
const SD = 0.6;
const call = (t) => ({ timeFeatures: [t], skip: 0.25 });

function exactVelocity(values, { timeFeatures: [t], skip }) {
  const slope = (t * SD ** 2 - (1 - t)) / (t ** 2 * SD ** 2 + (1 - t) ** 2);
  return values.map((x, cell) => {
    const centre = 0.8 * values[cell | 1];
    return centre + slope * (x - t * centre) - skip * x;
  });
}

async function run(stages, noise, network = exactVelocity) {
  const start = Float32Array.from(noise.flatMap((z) => [z, OBSERVED]));
  const free = start.map((_, cell) => 1 - (cell % 2));
  const job = { rows: noise.length, dimensions: 2, start, free, stages, seed: 5, tracedRows: 0 };
  const { state } = await sampleWith(
    () => (point, stage) => tf.tensor(network(point.dataSync(), stage)),
    job,
  );
  expect(new Set(state.filter((_, cell) => cell % 2))).toEqual(new Set([OBSERVED]));
  return [...state.filter((_, cell) => cell % 2 === 0)];
}

test.each([
  ['Euler', euler(200, call)],
  ['Heun', heun(20, call)],
  ['Euler–Maruyama', eulerMaruyama(200, call, 2)],
])(
  "with a Gaussian's exact velocity, %s gives its conditional mean and variance",
  async (_, stages) => {
    const random = new Random(1);
    const draws = await run(
      stages,
      range(10_000).map(() => random.normal()),
    );
    expect(Math.abs(mean(draws) - MEAN)).toBeLessThan(0.02);
    expect(Math.abs(variance(draws) / SD ** 2 - 1)).toBeLessThan(0.05);
  },
);

test.each([
  ["Euler's error halves", euler, 2],
  ["Heun's error quarters", heun, 4],
])('%s when the steps double', async (_, sampler, factor) => {
  const error = async (steps) =>
    Math.abs((await run(sampler(steps, call), [3]))[0] - (MEAN + 3 * SD));
  expect(Math.abs((await error(32)) / (await error(64)) / factor - 1)).toBeLessThan(0.15);
});

test('the SDE forgets part of its starting noise, and with c = 0 it is Euler', async () => {
  expect(
    variance(
      await run(
        eulerMaruyama(50, call, 2),
        range(500).map(() => 0),
      ),
    ),
  ).toBeGreaterThan(0.1);
  expect(await run(eulerMaruyama(9, call, 0), [0.7])).toEqual(await run(euler(9, call), [0.7]));
});

test('counter noise is standard normal, and unrelated between streams and neighbours', () => {
  const [a, b] = [0, 1].map((stream) =>
    tf.tidy(() => normalNoise([100_000], 9, stream).arraySync()),
  );
  expect(Math.abs(mean(a))).toBeLessThan(0.013);
  expect(Math.abs(variance(a) - 1)).toBeLessThan(0.02);
  expect(Math.abs(mean(a.map((v) => v ** 4)) - 3)).toBeLessThan(0.12);
  expect(Math.abs(mean(a.map((v, i) => v * b[i])))).toBeLessThan(0.013);
  expect(Math.abs(mean(a.map((v, i) => v * a.at(i - 1))))).toBeLessThan(0.013);
});

describe('for a network that predicts noise', () => {
  const schedule = NoiseSchedule.quadratic(50, 1e-4, 0.2);
  const six = schedule.alignedTo(new NoiseSchedule([0.0001, 0.001, 0.2, 0.3, 0.5, 0.9]));
  const plain = (t) => ({ timeFeatures: [t], skip: 0 });

  // The data is N(1, 0.5²), so at signal a it is N(√a, a/4 + 1 − a).
  const marginal = (t) => [Math.sqrt(schedule.signal(t)), Math.sqrt(1 - 0.75 * schedule.signal(t))];
  const exactNoise = (values, { timeFeatures: [t] }) => {
    const [centre, spread] = marginal(t);
    return values.map((x) => (Math.sqrt(1 - schedule.signal(t)) * (x - centre)) / spread ** 2);
  };
  const startsAt = (t, scores) => scores.map((z) => marginal(t)[0] + z * marginal(t)[1]);

  test("the schedules have CSDI's last signal and FastSTI's aligned steps", () => {
    expect(NoiseSchedule.quadratic(50, 1e-4, 0.5).signal(50) / 3.354e-5).toBeCloseTo(1, 3);
    expect(NoiseSchedule.linear(3, 0.1, 0.3).signal(3)).toBeCloseTo(0.9 * 0.8 * 0.7, 12);
    expect(six).toEqual(
      [49.569, 35.34, 27.178, 19.675, 2.828, 1, 0].map((t) => expect.closeTo(t, 3)),
    );
  });

  test("the transfer is DDIM's step", () => {
    const { keep, pull } = transfer({ signal: (a) => a }, 0.25, 0.64);
    expect(keep + 0.5 * pull).toBeCloseTo(1.2071797, 7);
  });

  test('six steps take 8 network calls at order 2, and 15 at order 4', () => {
    expect([2, 4].map((order) => multistep(schedule, six, order, plain).length)).toEqual([8, 15]);
  });

  test.each([
    [6, [0.6904, 0.8957, 0.9039]],
    [50, [0.9745, 0.9995, 1.0003]],
  ])('in %i steps, DDIM and orders 2 and 4 keep %j of the spread', async (steps, ratios) => {
    const times = steps === 6 ? six : schedule.everyStep();
    const plans = [
      ddim(schedule, times, plain),
      ...[2, 4].map((order) => multistep(schedule, times, order, plain)),
    ];
    for (const [k, stages] of plans.entries()) {
      const [low, high] = await run(stages, startsAt(times[0], [0, 1]), exactNoise);
      expect((high - low) / 0.5).toBeCloseTo(ratios[k], 3);
    }
  });

  test('DDPM has the mean and variance that its recursion gives', async () => {
    let spread = marginal(50)[1] ** 2;
    for (let t = 50; t > 0; t--) {
      const a = schedule.signal(t);
      const before = schedule.signal(t - 1);
      const beta = 1 - a / before;
      spread =
        (spread * (1 - beta / marginal(t)[1] ** 2) ** 2) / (1 - beta) +
        (beta * (1 - before)) / (1 - a);
    }
    const random = new Random(2);
    const draws = await run(
      ddpm(schedule, plain),
      startsAt(
        50,
        range(20_000).map(() => random.normal()),
      ),
      exactNoise,
    );
    expect(Math.abs(mean(draws) - 1)).toBeLessThan(0.012);
    expect(Math.abs(variance(draws) / spread - 1)).toBeLessThan(0.03);
  });
});

import { expect, test } from 'vitest';
import { counterNormal } from '../../src/kernels/noise.ts';
import { sampleOnCpu } from '../../src/kernels/sampler/cpu.ts';
import { range } from '../../src/math/arrays.ts';
import { Random } from '../../src/math/random.ts';
import { mean, variance } from '../../src/math/statistics.ts';
import { euler, eulerMaruyama, heun } from '../../src/nn/flow-samplers.ts';

// Cell 1 of each row is observed. Given it, cell 0 is N(0.8·observed, 0.6²).
const OBSERVED = 1.5;
const [MEAN, SD] = [0.8 * OBSERVED, 0.6];
const call = (t) => ({ timeFeatures: [t], skip: 0.25 });

function exactVelocity(values, { timeFeatures: [t], skip }) {
  const slope = (t * SD ** 2 - (1 - t)) / (t ** 2 * SD ** 2 + (1 - t) ** 2);
  return values.map((x, cell) => {
    const centre = 0.8 * values[cell | 1];
    return centre + slope * (x - t * centre) - skip * x;
  });
}

async function run(stages, noise) {
  const start = Float32Array.from(noise.flatMap((z) => [z, OBSERVED]));
  const free = start.map((_, cell) => 1 - (cell % 2));
  const job = { rows: noise.length, dimensions: 2, start, free, stages, seed: 5, tracedRows: 0 };
  const { state } = await sampleOnCpu(job, exactVelocity);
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
    range(100_000).map((index) => counterNormal(9, stream, index)),
  );
  expect(Math.abs(mean(a))).toBeLessThan(0.013);
  expect(Math.abs(variance(a) - 1)).toBeLessThan(0.02);
  expect(Math.abs(mean(a.map((v) => v ** 4)) - 3)).toBeLessThan(0.12);
  expect(Math.abs(mean(a.map((v, i) => v * b[i])))).toBeLessThan(0.013);
  expect(Math.abs(mean(a.map((v, i) => v * a.at(i - 1))))).toBeLessThan(0.013);
});

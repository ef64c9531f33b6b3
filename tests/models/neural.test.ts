// What all the trained methods share.
import { describe, expect, test } from 'vitest';
import { activateWasm } from '../../src/kernels/backends.ts';
import * as tf from '../../src/kernels/tf.ts';
import { range } from '../../src/math/arrays.ts';
import { Random } from '../../src/math/random.ts';
import { estimateSeconds } from '../../src/models/estimate-time.ts';
import { optionsFor } from '../../src/models/method.ts';
import { onEngine } from '../../src/models/neural/session.ts';
import { METHODS } from '../../src/models/registry.ts';
import { Adam } from '../../src/nn/adam.ts';
import { Batches } from '../../src/nn/batches.ts';
import { withParameters } from '../../src/nn/parameters.ts';
import { close, flat } from '../support/neural.ts';
import { hideAtRandom, impute, normalTable } from '../support/tables.ts';
import { tinyOptions } from '../support/tiny.ts';

const table = hideAtRandom(normalTable(40, 3), 0.2);

describe.each(METHODS.filter(({ usesEngine }) => usesEngine).map((method) => [method.id, method]))(
  '%s',
  (id, method) => {
    const options = tinyOptions(method);

    test('shows its losses as it trains, has a picture of its own, and frees its tensors', async () => {
      await activateWasm();
      const before = tf.memory().numTensors;
      const lengths = [];
      const control = { onProgress: (_, losses) => losses && lengths.push(losses.points.length) };
      const { picture } = await impute(id, table, { options, control, focus: ['x0', 'x1'] });
      expect(lengths[0]).toBe(1);
      expect(lengths[1]).toBeGreaterThan(1);
      expect(picture.filter(({ kind }) => kind !== 'losses')).not.toEqual([]);
      expect(tf.memory().numTensors).toBe(before);
    });

    test("runs with the paper's preset, cut short", async () => {
      const paper = optionsFor(method, { id, preset: 'paper', options });
      expect((await impute(id, table, { options: paper })).draws[0][0].every(Number.isFinite)).toBe(
        true,
      );
    });
  },
);

test('a method whose training diverges fails, and says so', async () => {
  const options = { steps: 60, learningRate: 10, cosine: false, clip: 1e6, blocks: 4 };
  await expect(impute('missvae', table, { options })).rejects.toThrow('Training diverged');
});

test('a loss that blows up is a failure, even while it is finite', async () => {
  const context = { engine: 'wasm', signal: new AbortController().signal, progress: () => {} };
  const work = (fit) =>
    withParameters(new Random(1), async (parameters) => {
      const weight = parameters.normal([], 0, 1);
      const objective = {
        variables: [weight],
        learningRate: () => 1e-6,
        loss: (step) => tf.mul(weight, 3 ** step),
      };
      await fit({ objectives: { Growth: objective }, steps: 12, stage: [0, 1] });
      return { draws: [] };
    });
  await expect(onEngine(context, work)).rejects.toThrow('the loss "Growth" blew up');
});

test('the estimate extrapolates the pace after warming up, and stops the run', async () => {
  let clock = 0;
  let reached = 0;
  const slow = {
    id: 'slow',
    options: {},
    load:
      async () =>
      (_table, _options, { progress }) => {
        for (reached = 1; reached <= 1000; reached++) {
          clock += reached <= 2 ? 2000 : 500;
          progress(reached / 1000);
        }
      },
  };
  const seconds = await estimateSeconds(
    slow,
    { id: 'slow', options: {} },
    table,
    { draws: 1, seed: 1 },
    () => clock,
  );
  expect(seconds).toBeCloseTo(503, 6);
  expect(reached).toBeLessThan(10);
});

test('every epoch serves each row once, in a new order', () => {
  const batches = new Batches(range(12), 4, new Random(1));
  const epochs = range(2).map(() => range(3).flatMap(() => batches.next()));
  expect(epochs.map((rows) => new Set(rows).size)).toEqual([12, 12]);
  expect(epochs[0]).not.toEqual(epochs[1]);
  expect([batches.epoch, batches.stepsFor({ steps: 100, maxEpochs: 5 })]).toEqual([2, 15]);
});

test('AMSGrad keeps the largest second moment, and clipping shortens the whole gradient', async () => {
  await activateWasm();
  const moved = (settings, slopes) =>
    withParameters(new Random(1), async (parameters) => {
      const pair = [parameters.normal([1], 0), parameters.normal([1], 0)];
      const optimiser = new Adam(pair, { beta1: 0, beta2: 0, ...settings });
      for (const each of slopes)
        tf.tidy(() =>
          optimiser.descend(
            each.map((slope) => tf.tensor([slope])),
            1,
          ),
        );
      optimiser.dispose();
      return pair.flatMap(flat);
    });
  const slopes = [
    [30, 40],
    [3, 0.4],
  ];
  expect(await moved({}, slopes)).toEqual(close([-2, -2]));
  expect(await moved({ amsgrad: true }, slopes)).toEqual(close([-1.1, -1.01]));
  expect(await moved({ amsgrad: true, clipNorm: 10 }, slopes)).toEqual(close([-1.5, -1.05]));
});

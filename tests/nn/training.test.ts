import { beforeAll, expect, test } from 'vitest';
import { activateWasm } from '../../src/kernels/backends.ts';
import { networkInputs } from '../../src/kernels/score-network.ts';
import * as tf from '../../src/kernels/tf.ts';
import { Random } from '../../src/math/random.ts';
import { withEngine } from '../../src/nn/engine.ts';
import { attentionBlock, mlp, multiHeadAttention } from '../../src/nn/layers.ts';
import { withParameters } from '../../src/nn/parameters.ts';
import { cosineDecay, train } from '../../src/nn/train.ts';

beforeAll(activateWasm);

/** Trains the losses that `build` makes, each on every variable unless it says otherwise. */
function fit(build, settings = {}) {
  return withParameters(new Random(1), async (parameters) => {
    const { objectives, result = () => null } = build(parameters);
    const usual = { variables: parameters.variables, learningRate: cosineDecay(0.1) };
    const training = {
      steps: 300,
      signal: new AbortController().signal,
      onProgress: () => {},
      ...settings,
    };
    const curve = await train({
      ...training,
      objectives: objectives.map((each) => ({ ...usual, ...each })),
    });
    return { curve, result: tf.tidy(() => result()?.arraySync()) };
  });
}

const distance = (a, b) => tf.mean(tf.square(tf.sub(a, b)));

test('each objective moves its own variables, and every loss is reported', async () => {
  const reports = [];
  const { curve, result } = await fit(
    (parameters) => {
      const leader = parameters.normal([1], 1);
      const follower = parameters.normal([1], 1);
      const objectives = [
        { variables: [leader], loss: () => distance(leader, 3) },
        { variables: [follower], loss: () => distance(follower, tf.neg(leader)) },
      ];
      return { objectives, result: () => tf.concat([leader, follower]) };
    },
    { onProgress: (_share, points) => reports.push(points) },
  );
  expect(result).toEqual([expect.closeTo(3, 2), expect.closeTo(-3, 2)]);
  expect([curve.length, curve.at(-1)]).toEqual([
    101,
    { step: 300, losses: [expect.closeTo(0, 3), expect.closeTo(0, 3)] },
  ]);
  expect([reports[0], reports.at(-1)]).toEqual([curve.slice(0, 1), curve]);
});

test("the stock matMul sees a variable's new values", async () => {
  const { result } = await fit((parameters) => {
    const weights = parameters.normal([1, 1], 1);
    return {
      objectives: [{ loss: () => distance(tf.matMul([[2]], weights), 6) }],
      result: () => weights,
    };
  });
  expect(result).toEqual([[expect.closeTo(3, 2)]]);
});

test('a loss that is not finite is an error, and leaves no tensor behind', async () => {
  const before = tf.memory().numTensors;
  const poisoned = (parameters) => {
    const model = mlp(parameters, [1, 4, 1], 'relu');
    return {
      objectives: [{ loss: (step) => distance(model(tf.tensor([[step === 3 ? NaN : 1]])), 0) }],
    };
  };
  await expect(fit(poisoned)).rejects.toThrow('Training diverged');
  expect(tf.memory().numTensors).toBe(before);
});

test('training can be stopped from outside while it runs', async () => {
  const endless = (parameters) => {
    const x = parameters.normal([1], 1);
    return { objectives: [{ loss: () => distance(x, 0) }] };
  };
  await expect(fit(endless, { steps: 1e9, signal: AbortSignal.timeout(20) })).rejects.toMatchObject(
    { name: 'TimeoutError' },
  );
});

test('an MLP learns XOR', async () => {
  const inputs = [
    [0, 0],
    [0, 1],
    [1, 0],
    [1, 1],
  ];
  const { result } = await fit((parameters) => {
    const model = mlp(parameters, [2, 8, 1], 'tanh');
    return {
      objectives: [{ loss: () => distance(model(tf.tensor(inputs)), [[0], [1], [1], [0]]) }],
      result: () => model(tf.tensor(inputs)),
    };
  });
  expect(result.flat()).toEqual([0, 1, 1, 0].map((value) => expect.closeTo(value, 1)));
});

test('a penalty on the mean weights alone can steer attention', async () => {
  const prior = [0.7, 0.2, 0.1];
  const { result } = await fit((parameters) => {
    const layer = multiHeadAttention(parameters, 4, 2);
    const queries = parameters.constant([1, 3, 4], (k) => Number(k % 5 === 0));
    const weights = () => layer.applyWithWeights({ queries }).meanWeights;
    return { objectives: [{ loss: () => distance(weights(), prior) }], result: weights };
  });
  expect(result).toEqual([0, 1].map(() => prior.map((value) => expect.closeTo(value, 2))));
});

test("a masked position cannot affect a block's other outputs", () =>
  withParameters(new Random(1), async (parameters) => {
    const block = attentionBlock(parameters, { size: 2, heads: 1, hidden: 3 });
    const firstRow = (last, mask) =>
      tf.tidy(
        () =>
          block(
            tf.tensor([
              [
                [1, 1.01],
                [3, -1],
                [last, 0],
              ],
            ]),
            tf.tensor([mask]),
          ).arraySync()[0][0],
      );
    expect(firstRow(50, [1, 1, 0])).toEqual(firstRow(-50, [1, 1, 0]));
    expect(firstRow(50, [1, 1, 1])).not.toEqual(firstRow(-50, [1, 1, 1]));
  }));

test('forcing WebGPU where there is none falls back to WASM, and says so', async () => {
  const notices = [];
  const result = await withEngine(
    { engine: 'webgpu', notice: (notice) => notices.push(notice) },
    { run: async () => ({ on: tf.getBackend() }) },
  );
  expect(result).toEqual({ on: 'wasm', engine: { name: 'wasm', software: false } });
  expect(notices).toEqual(['WebGPU is not available here, so this ran on WASM.']);
});

test('the network reads values, sin and cos of 2u, 4u and 8u, the context and the time', () => {
  const waves = [1, 2, 4].flatMap((angle) => [Math.sin(angle), Math.cos(angle)]);
  const inputs = tf.tidy(() =>
    networkInputs(tf.tensor([[0.5, 7]]), 1, [tf.tensor([[1, 0.25]])]).arraySync(),
  );
  expect(inputs).toEqual([[0.5, 7, ...waves, 1, 0.25].map((value) => expect.closeTo(value, 6))]);
});

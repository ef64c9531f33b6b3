import { beforeAll, expect, test } from 'vitest';
import { networkInputs } from '../../src/kernels/score-network.ts';
import * as tf from '../../src/kernels/tf.ts';
import { Random } from '../../src/math/random.ts';
import { startEngine } from '../../src/nn/engine.ts';
import { Parameters } from '../../src/nn/parameters.ts';
import { cosineDecay, train } from '../../src/nn/train.ts';

beforeAll(() => startEngine('wasm'));

function fit(loss, settings = {}) {
  const parameters = new Parameters(new Random(1));
  const x = parameters.normal([2], 1);
  const training = {
    variables: parameters.variables,
    steps: 300,
    learningRate: cosineDecay(0.2),
    progress: () => {},
  };
  return train({ ...training, loss: () => loss(x), ...settings })
    .then(() => x.arraySync())
    .finally(() => parameters.dispose());
}

test('training finds a minimum', async () => {
  const found = await fit((x) => tf.sum(tf.square(tf.sub(x, [3, -2]))));
  expect(found).toEqual([expect.closeTo(3, 2), expect.closeTo(-2, 2)]);
});

test('a loss that is not finite is an error, and leaves no tensor behind', async () => {
  const before = tf.memory().numTensors;
  await expect(fit((x) => tf.sum(tf.mul(x, NaN)))).rejects.toThrow('Training diverged');
  expect(tf.memory().numTensors).toBe(before);
});

test('forcing WebGPU where there is none falls back to WASM, and says so', async () => {
  const notices = [];
  expect(await startEngine('webgpu', (notice) => notices.push(notice))).toEqual({
    name: 'wasm',
    software: false,
  });
  expect(notices).toEqual(['WebGPU is not available here, so this ran on WASM.']);
});

test('the network reads values, sin and cos of 2u, 4u and 8u, the context and the time', () => {
  const row = {
    rows: 1,
    dimensions: 2,
    periodic: 1,
    values: Float32Array.of(0.5, 7),
    context: Float32Array.of(1),
  };
  const waves = [1, 2, 4].flatMap((angle) => [Math.sin(angle), Math.cos(angle)]);
  const inputs = tf.tidy(() => networkInputs(row, () => [0.25]).arraySync());
  expect(inputs).toEqual([[0.5, 7, ...waves, 1, 0.25].map((value) => expect.closeTo(value, 6))]);
});

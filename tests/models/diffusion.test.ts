import { expect, test } from 'vitest';
import { activateWasm } from '../../src/kernels/backends.ts';
import * as tf from '../../src/kernels/tf.ts';
import { range } from '../../src/math/arrays.ts';
import { Random } from '../../src/math/random.ts';
import { mean, variance } from '../../src/math/statistics.ts';
import { trainingRows } from '../../src/models/neural/diffusion/diffusion.ts';
import { drawBatch, velocityLoss } from '../../src/models/neural/diffusion/objective.ts';
import { buildNetwork, skip } from '../../src/models/neural/diffusion/velocity-model.ts';
import { findPart } from '../../src/models/picture.ts';
import { Encoding } from '../../src/models/shared/encoding.ts';
import { Parameters } from '../../src/nn/parameters.ts';
import { gapRows, makeColumn, makeTable } from '../../src/table/table.ts';
import { fillsOf, hideAtRandom, impute, normalTable, tableOf } from '../support/tables.ts';

const TINY = { steps: 30, width: 8, batch: 16, samplerSteps: 3 };

test('numbers are standardised and categories one-hot, with zeros in the gaps', () => {
  const encoding = new Encoding(
    tableOf({ kind: ['a', 'b', null, 'c'], size: [1.5, null, 3.5, 5.5] }),
  );
  expect([...encoding.values]).toEqual([-1, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 1]);
  const row = Float32Array.of(0.5, 0.2, 0.1, 0.7);
  expect([encoding.decode(row, 0), encoding.decode(row, 1)]).toEqual([2, 4.5]);
});

test('each training row has an observed target, and its gaps are zero and flagged as neither', async () => {
  await activateWasm();
  const table = hideAtRandom(normalTable(1, 4), 0.01);
  table.columns[2] = makeColumn('gap', [NaN]);
  const encoding = new Encoding(table);
  encoding.values.set([1, 2, 0, 3]);
  const { times, ...tensors } = drawBatch(
    { encoding, spread: (x) => x },
    trainingRows(table),
    300,
    new Random(1),
  );
  const batch = Object.fromEntries(
    Object.entries(tensors).map(([name, tensor]) => [name, tensor.dataSync()]),
  );
  const noise = [];
  times.forEach((t, i) => {
    const [condition, target] = [0, 4].map((offset) => [
      ...batch.context.subarray(8 * i + offset, 8 * i + offset + 4),
    ]);
    expect(condition.map((flag, j) => flag + target[j])).toEqual([1, 1, 0, 1]);
    expect(target).toContain(1);
    expect([...batch.isTarget.subarray(4 * i, 4 * i + 4)]).toEqual(target);
    range(4).forEach((j) => {
      const x = encoding.values[j];
      const mixed = batch.values[4 * i + j];
      if (!target[j]) return expect(mixed).toBe(x);
      const z = x - (batch.wanted[4 * i + j] + skip(t) * mixed);
      noise.push(z);
      return expect(mixed).toBeCloseTo((1 - t) * z + t * x, 4);
    });
  });
  expect(Math.abs(variance(noise) - 1)).toBeLessThan(0.2);
});

test('the loss covers the targets only', async () => {
  await activateWasm();
  const table = normalTable(20, 3);
  const encoding = new Encoding(table);
  const parameters = new Parameters(new Random(1));
  const network = buildNetwork(parameters, encoding, { width: 8, periodic: true });
  const batch = drawBatch({ encoding, spread: (x) => x }, trainingRows(table), 32, new Random(1));
  const loss = (flag) => {
    const wanted = tf.add(
      batch.wanted,
      tf.mul(tf.cast(tf.equal(batch.isTarget, flag), 'float32'), 5),
    );
    return tf.tidy(() => velocityLoss(network, { ...batch, wanted }).arraySync());
  };
  expect(loss(0)).toBe(loss(-1));
  expect(loss(1)).toBeGreaterThan(loss(-1) + 5);
  parameters.dispose();
});

test.each(['heun', 'sde'])(
  'it learns a conditional with two modes, sampled by %s',
  async (sampler) => {
    const random = new Random(2);
    const x = range(800).map(() => 1 + random.uniform());
    const y = x.map((value, i) =>
      i % 4 ? random.pick([-value, value]) + 0.05 * random.normal() : NaN,
    );
    const table = makeTable([makeColumn('x', x), makeColumn('y', y)]);
    const result = await impute('diffusion', table, {
      draws: 1,
      options: { sampler, steps: 700, batch: 128, width: 32, samplerSteps: 40 },
    });
    const fills = fillsOf(result, 1);
    expect(
      mean(
        [...gapRows(table.columns[1])].map(
          (row, i) => +(Math.abs(Math.abs(fills[i]) - x[row]) < 0.25),
        ),
      ),
    ).toBeGreaterThan(0.85);
    expect(Math.abs(mean(fills.map(Math.sign)))).toBeLessThan(0.3);
  },
);

test('each draw comes with its path, which holds the observed cells and ends at the fills', async () => {
  const table = makeTable([makeColumn('x', [1, 2, 3, 4]), makeColumn('y', [2, NaN, 5, 9])]);
  const { draws, picture, engine } = await impute('diffusion', table, { options: TINY });
  expect(engine).toEqual({ name: 'wasm', software: false });
  findPart(picture, 'flow').forEach(({ rows, positions }, draw) => {
    expect(rows).toEqual([1]);
    expect(positions).toHaveLength(2 * (TINY.samplerSteps + 1));
    for (const frame of range(4)) expect(positions[2 * frame]).toBeCloseTo(2, 5);
    expect(positions.at(-1)).toBeCloseTo(draws[draw][1][0], 4);
  });
});

test('a hundred runs and stops free every tensor', async () => {
  await activateWasm();
  const table = hideAtRandom(normalTable(30, 2), 0.3);
  const counts = () => [tf.memory().numTensors, tf.backend().numDataIds()];
  const before = counts();
  for (const run of range(100)) {
    await impute('diffusion', table, { options: TINY });
    // Stopped during training, or during sampling.
    const stopper = new AbortController();
    const onProgress = (share) => share > (run % 2 ? 0.5 : 0.9) && stopper.abort();
    await expect(
      impute('diffusion', table, {
        options: TINY,
        control: { signal: stopper.signal, onProgress },
      }),
    ).rejects.toThrow('aborted');
  }
  expect(counts()).toEqual(before);
});

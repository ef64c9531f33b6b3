import { beforeAll, expect, test } from 'vitest';
import { activateWasm } from '../../src/kernels/backends.ts';
import * as tf from '../../src/kernels/tf.ts';
import { range } from '../../src/math/arrays.ts';
import { Random } from '../../src/math/random.ts';
import { mean, tally } from '../../src/math/statistics.ts';
import { forecast } from '../../src/models/autoencoder/u-vae/forecast.ts';
import { drawKept, UVae } from '../../src/models/autoencoder/u-vae/model.ts';
import { quantileAt } from '../../src/models/autoencoder/u-vae/quantile-curve.ts';
import { splineLoss } from '../../src/models/autoencoder/u-vae/spline.ts';
import { encodedBatch } from '../../src/models/neural/encoded-batch.ts';
import { Encoding } from '../../src/models/shared/encoding.ts';
import { withParameters } from '../../src/nn/parameters.ts';
import { makeColumn, makeTable } from '../../src/table/table.ts';
import { close, flat, gradients, length, number, optionsOf, withModel } from '../support/neural.ts';
import { fillsOf, hideAtRandom, impute, tableOf } from '../support/tables.ts';

beforeAll(activateWasm);

const loss = (intercept, slopes, x) =>
  tf.sum(
    splineLoss(
      { intercepts: tf.tensor([[intercept]]), slopes: tf.reshape(slopes, [1, 1, 10]) },
      tf.tensor([[x]]),
    ),
  );
const SLOPES = [3, 0.5, 0, 0, 1, 2, 0.1, 4, 1, 9];

function integratedPinball(intercept, slopes, x) {
  return mean(
    range(20_000).map((k) => {
      const alpha = (k + 0.5) / 20_000;
      const error = x - quantileAt(intercept, slopes, alpha);
      return error * (alpha - Number(error < 0));
    }),
  );
}

test('the closed form gives 1/24 for a uniform, and half the distance for a point', () =>
  withModel(() => {
    expect(number(loss(0, range(10).fill(1), 0.5))).toBeCloseTo(1 / 24, 6);
    expect([number(loss(1, range(10).fill(0), 4)), number(loss(1, range(10).fill(0), -1))]).toEqual(
      close([1.5, 1], 5),
    );
  }));

test.each([-3, -1, -0.8, -0.65, 0, 0.7, 5])(
  'at x = %s it and its gradient match the integrated pinball loss',
  (x) =>
    withModel(() => {
      expect(number(loss(-1, SLOPES, x))).toBeCloseTo(integratedPinball(-1, SLOPES, x), 5);
      const slope = flat(tf.grad((slopes) => loss(-1, slopes, x))(tf.tensor(SLOPES)))[5];
      expect(slope).toBeCloseTo(
        (integratedPinball(-1, SLOPES.with(5, 2.01), x) -
          integratedPinball(-1, SLOPES.with(5, 1.99), x)) /
          0.02,
        4,
      );
    }),
);

test('the number of kept cells is uniform', () =>
  withModel(() => {
    const counts = tally(flat(tf.sum(drawKept(400_000, 4, new Random(1)), 1)), 5);
    expect([...counts].map((count) => count / 400_000)).toEqual(close(range(5).fill(0.2), 2));
  }));

const table = tableOf({
  size: [0.5, 1.5, null, 4.5],
  kind: ['a', 'b', 'c', null],
  weight: [2.5, null, 1.5, 0.5],
});
const encoding = new Encoding(table);

test('only dropped observed cells are targets, and only the prior is blind to them', () =>
  withModel((parameters) => {
    const model = new UVae(parameters, encoding, optionsOf('u-vae'));
    const batch = encodedBatch(encoding, range(4));
    const kept = tf.tensor([
      [0, 0, 1],
      [1, 1, 0],
      [0, 1, 0],
      [1, 0, 1],
    ]);
    const { cells } = model.lossTerms(batch, kept, new Random(1));
    expect(flat(cells).map((each) => Number(each > 0))).toEqual([
      1, 1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0,
    ]);

    // The first layers of the posterior and the prior. Input 0 is the size, which the first row drops.
    const first = encodedBatch(encoding, [0]);
    const all = gradients(
      () => tf.sum(model.lossTerms(first, tf.tensor([[0, 1, 1]]), new Random(1)).kl),
      parameters.variables,
    );
    const fromInput = (layer, input) => length(all[layer].slice(32 * input, 32 * input + 32)) > 0;
    expect([fromInput(0, 0), fromInput(6, 0), fromInput(6, 1)]).toEqual([true, false, true]);
    expect([fromInput(0, 5), fromInput(6, 5)]).toEqual([false, true]);
  }));

test('imputation uses the prior network, not the posterior', () =>
  withModel((parameters) => {
    const model = new UVae(parameters, encoding, optionsOf('u-vae'));
    const all = gradients(
      () => tf.sum(model.predict(encodedBatch(encoding, range(4)), new Random(1)).outputs),
      parameters.variables,
    );
    expect([length(all[0]) > 0, length(all[6]) > 0]).toEqual([false, true]);
  }));

test('classes follow the softmax, and each number has its own α', () =>
  withParameters(new Random(1), async (parameters) => {
    const model = new UVae(parameters, encoding, optionsOf('u-vae'));
    model.predict = () => ({
      outputs: tf.tensor([[0, 0, 0, Math.log(3), Math.log(6)]]),
      slopes: tf.ones([1, 2, 10]),
    });
    const { draw, quantile } = await forecast(model, encoding, [0], new Random(2));
    expect(
      [
        ...tally(
          range(40_000).map(() => draw(0, 1)),
          3,
        ),
      ].map((count) => count / 40_000),
    ).toEqual(close([0.1, 0.3, 0.6], 2));
    expect(mean(range(4000).map(() => Number(draw(0, 0) < quantile(0, 0, 0.3))))).toBeCloseTo(
      0.3,
      1,
    );
  }));

test('on a skewed column the spline keeps the share above the mean, and squared error does not', async () => {
  const random = new Random('skewed');
  const truth = makeTable([
    makeColumn('skewed', random.exponentials(600)),
    makeColumn('noise', random.normals(600)),
  ]);
  const bias = async (head) => {
    const result = await impute('u-vae', hideAtRandom(truth, 0.3), {
      draws: 10,
      options: { head, steps: 300, batch: 128, beta: 5, latent: 2 },
    });
    return Math.abs(mean(fillsOf(result, 0).map((value) => Number(value > 0.5))) - Math.exp(-0.5));
  };
  expect(await bias('spline')).toBeLessThan(0.07);
  expect(await bias('squared')).toBeGreaterThan(0.2);
});

import { expect, test } from 'vitest';
import { gapPatterns } from '../../src/analysis/gap-patterns.ts';
import { littleTest } from '../../src/analysis/little.ts';
import { applyMask } from '../../src/masks/apply-mask.ts';
import { range } from '../../src/math/arrays.ts';
import { fitGaussian } from '../../src/math/gaussian-em.ts';
import { mean } from '../../src/math/statistics.ts';
import { example, hideAtRandom, normalTable, tableOf } from '../support/tables.ts';

test("airquality's patterns are counted", () => {
  expect(gapPatterns(example('airquality').table)).toEqual({
    commonest: [
      { missing: [], rows: 111 },
      { missing: [0], rows: 35 },
      { missing: [1], rows: 5 },
      { missing: [0, 1], rows: 2 },
    ],
    patternCount: 4,
    otherRows: 0,
    completeRows: 111,
  });
});

test('EM reaches the closed-form estimates of a monotone pattern', () => {
  const complete = [
    [-1, -1],
    [0, 1],
    [1, 0],
  ].map((row) => Float64Array.from(row));
  const fit = fitGaussian(
    [
      { missing: [], rows: complete },
      { missing: [1], rows: [Float64Array.of(2, NaN)] },
    ],
    2,
  );
  // x has mean 0.5 and variance 1.25; y regresses on x with slope 0.5 and residual variance 0.5.
  const expected = [0.5, 0.25, 1.25, 0.625, 0.625, 0.5 + 0.25 * 1.25];
  expect([...fit.mean, ...fit.covariance[0], ...fit.covariance[1]]).toEqual(
    expected.map((value) => expect.closeTo(value, 5)),
  );
});

test("Little's test gives airquality the figures that R's naniar reports", () => {
  expect(littleTest(example('airquality').table)).toMatchObject({
    statistic: expect.closeTo(35.1, 1),
    degreesOfFreedom: 14,
    p: expect.closeTo(0.00142, 5),
    patterns: 4,
  });
});

test('it keeps its level under MCAR, detects MAR, and is blind to self-masking', () => {
  const rejections = (id) =>
    mean(
      range(200).map(
        (seed) =>
          +(
            littleTest(applyMask(normalTable(200, 3, seed), { id, options: {} }, seed).table).p <
            0.05
          ),
      ),
    );
  expect(rejections('mcar')).toBeGreaterThan(0.01);
  expect(rejections('mcar')).toBeLessThan(0.1);
  expect(rejections('mar')).toBeGreaterThan(0.95);
  expect(rejections('mnar-self')).toBeLessThan(0.1);
});

test('it says what it left out, and why it cannot be made', () => {
  expect(littleTest(example('penguins').table).notices.join()).toMatch(/"species" and "island"/);
  expect(littleTest(hideAtRandom(normalTable(6000, 2), 0.1)).notices.join()).toContain(
    '5,000 rows',
  );
  expect(littleTest(normalTable(20, 2)).unavailable).toContain('two patterns');
  expect(
    littleTest(
      tableOf({
        a: range(20),
        twice: range(20).map((i) => 2 * i),
        b: range(20).map((i) => (i % 3 ? i % 7 : null)),
      }),
    ).unavailable,
  ).toContain('determine others');
});

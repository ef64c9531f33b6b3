import { expect, test } from 'vitest';
import { overimpute } from '../../src/analysis/diagnostics/overimpute.ts';
import { shiftFills } from '../../src/analysis/diagnostics/sensitivity.ts';
import { tippingPoint } from '../../src/analysis/diagnostics/tipping-point.ts';
import { choiceOf } from '../../src/experiment/experiment.ts';
import { gapCount } from '../../src/table/table.ts';
import { hideAtRandom, impute, normalTable, tableOf } from '../support/tables.ts';

const settings = { draws: 5, seed: 1, engine: 'wasm' };
const table = hideAtRandom(normalTable(1500, 4), 0.2);

test('overimputation finds a true model calibrated, and a single guess not', async () => {
  const run = async (id) =>
    (await overimpute({ table, choice: choiceOf(id), settings }, {})).levels;
  const levels = await run('mice-norm');
  for (const { nominal, coverage } of levels)
    expect(Math.abs(coverage - nominal)).toBeLessThan(0.06);
  // The middle half of a normal distribution is 1.35 standard deviations wide.
  expect(levels.at(-1).width).toBeCloseTo(1.35, 1);
  expect((await run('mean'))[0]).toEqual({ nominal: 0.95, coverage: 0, width: 0 });
});

test('overimputation says when there are no numbers to hide', async () => {
  const words = tableOf({ a: ['x', 'y', null, 'x', 'y', 'x'] });
  await expect(
    overimpute({ table: words, choice: choiceOf('sample'), settings }, {}),
  ).rejects.toThrow(/column of numbers/);
});

test('a shift moves a mean by the missing share, and the first that clears zero tips it', async () => {
  const { draws } = await impute('mice-norm', table, { draws: 5 });
  const curve = shiftFills({ table, draws, model: { formula: 'x0 ~ 1' }, column: 0 });
  const [plain] = curve.find(({ shift }) => shift === 0).terms;
  const share = gapCount(table.columns[0]) / table.rowCount;
  for (const { amount, terms } of curve)
    expect(terms[0].estimate).toBeCloseTo(plain.estimate + share * amount, 10);
  const clear = curve.filter(({ terms: [{ lower, upper }] }) => lower > 0 || upper < 0);
  expect(Math.abs(tippingPoint(curve, '(Intercept)').shift)).toBe(
    Math.min(...clear.map(({ shift }) => Math.abs(shift))),
  );
});

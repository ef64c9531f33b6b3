import { expect, test } from 'vitest';
import { range } from '../../src/math/arrays.ts';
import { Random } from '../../src/math/random.ts';
import { mean, tally, variance } from '../../src/math/statistics.ts';

const many = (draw) => range(100_000).map(draw);

test('a fork depends on its name, not on how much of its parent was used', () => {
  const used = new Random(1, 'a');
  used.normal();
  expect(used.fork('draw', 2).bits()).toBe(new Random(1, 'a', 'draw', 2).bits());
  const firsts = range(2000).map((draw) => new Random(1, 'draw', draw).uniform());
  expect(new Set(firsts).size).toBe(2000);
  expect(mean(firsts)).toBeCloseTo(0.5, 1);
});

test.each([
  ['uniform', (random) => random.uniform(), 0.5, 1 / 12],
  ['normal', (random) => random.normal(), 0, 1],
  ['chi-square(1)', (random) => random.chiSquare(1), 1, 2],
  ['chi-square(7)', (random) => random.chiSquare(7), 7, 14],
])('%s has the right moments', (_, draw, centre, spread) => {
  const random = new Random(3);
  const values = many(() => draw(random));
  expect(Math.abs(mean(values) - centre)).toBeLessThan(4 * Math.sqrt(spread / values.length));
  expect(Math.abs(variance(values) / spread - 1)).toBeLessThan(0.04);
});

test('weighted picks follow the weights, and never land on a zero', () => {
  const random = new Random(4);
  const counts = tally(
    many(() => random.weighted([0, 3, 1, 0])),
    4,
  );
  expect([counts[0], counts[3]]).toEqual([0, 0]);
  expect(counts[1] / 100_000).toBeCloseTo(0.75, 2);
});

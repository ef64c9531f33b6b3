// The simulation of the LCWM paper's Table 2, on the columns X₁, X₂, Y₁ and Y₂.
import { gather, range } from '../../src/math/arrays.ts';
import { factorOf, Normal } from '../../src/math/normal.ts';
import type { Random } from '../../src/math/random.ts';
import type { Component } from '../../src/models/mixture/components.ts';

const MEANS = [
  [1, 3, 4, 2],
  [1, 9, 7, 6],
];

/** The true mixture's marginal on some of the columns. */
export function trueMixture(columns: number[]): Component[] {
  return MEANS.map((mean, g) => {
    const entry = (a: number, b: number): number =>
      a === b ? 1 : g === 0 || a + b === 3 ? 0.5 : -0.5;
    const covariance = columns.map((a) => Float64Array.from(columns, (b) => entry(a, b)));
    const normal = new Normal(gather(mean, columns), factorOf(covariance).inverse());
    return { logWeight: Math.log([0.6, 0.4][g]), normal };
  });
}

export function drawPoint(
  mixture: Component[],
  random: Random,
): { cluster: number; row: Float64Array } {
  const cluster = random.logWeighted(mixture.map(({ logWeight }) => logWeight));
  const { normal } = mixture[cluster];
  const row = normal.mean.slice();
  normal.lacking(range(row.length)).fill(row, random);
  return { cluster, row };
}

/** 1,000 rows, with both Y hidden in 10% of the first cluster and half of the second. */
export function simulatedRows(random: Random): Float64Array[] {
  const mixture = trueMixture(range(4));
  return range(1000).map(() => {
    const { cluster, row } = drawPoint(mixture, random);
    return random.uniform() < [0.1, 0.5][cluster] ? row.fill(NaN, 2) : row;
  });
}

// One cell's distribution, as plain data in its column's own units.
import { argmax } from '../../../math/arrays.ts';
import type { Random } from '../../../math/random.ts';

export type CellDistribution =
  | { kind: 'normal'; mean: number; spread: number }
  /** log(1 + x) is normal. */
  | { kind: 'log-normal'; mean: number; spread: number }
  | { kind: 'poisson'; rate: number }
  | { kind: 'levels'; codes: number[]; chances: number[] };

export function modeOf(distribution: CellDistribution): number {
  switch (distribution.kind) {
    case 'normal':
      return distribution.mean;
    case 'log-normal':
      return Math.max(0, Math.expm1(distribution.mean - distribution.spread ** 2));
    case 'poisson':
      return Math.floor(distribution.rate);
    case 'levels':
      return distribution.codes[argmax(distribution.chances)];
  }
}

export function drawValue(distribution: CellDistribution, random: Random): number {
  switch (distribution.kind) {
    case 'normal':
      return distribution.mean + distribution.spread * random.normal();
    case 'log-normal':
      return Math.max(0, Math.expm1(distribution.mean + distribution.spread * random.normal()));
    case 'poisson':
      return random.poisson(distribution.rate);
    case 'levels':
      return distribution.codes[random.weighted(distribution.chances)];
  }
}

// The ways in which a number can be drawn.
import { argsort, gather, lowerBound } from '../../../math/arrays.ts';
import type { Prediction } from './prediction.ts';
import type { Step } from './step.ts';

/** Up to this many neighbours, rows nearly repeat each other, and the very nearest is worth seeking. */
const REPEATING = 5;
const MATCHED_DONORS = 10;
const MATES_COMPARED = 8;

/**
 * One draw for a row, which is never its own donor. Different rounds give independent draws.
 * `shift` moves the prediction by the coefficients' uncertainty, and `narrowing` makes room for that.
 */
export type Sampler = (row: number, round: number, shift: number, narrowing: number) => number;

export function samplersOf(
  step: Step,
  y: Float64Array,
  { centres, mates, linear }: Prediction,
  isDiscrete: boolean,
): Sampler[] {
  const { problem, known, rounds, neighbours, random } = step;
  const keys = centres.map((centre, row) => centre + linear.blur[row]);
  const order = Int32Array.from(
    argsort(Float64Array.from(known, (row) => Math.fround(keys[row]))),
    (k) => known[k],
  );
  const sorted = gather(keys, order);
  /** One of about `count` known rows whose predictions are closest. */
  const matched = (row: number, centre: number, count: number): number => {
    const size = Math.min(order.length, count);
    const first = Math.max(
      0,
      Math.min(order.length - size, lowerBound(sorted, centre - 1e-6) - (size >> 1)),
    );
    for (;;) {
      const donor = order[first + random.below(size)];
      if (donor !== row) return donor;
    }
  };
  const withResidual = (row: number, donor: number, shift: number, narrowing: number): number =>
    centres[row] + shift + narrowing * (y[donor] - centres[donor]);
  const pool = Math.max(MATCHED_DONORS, Math.round(2 * Math.sqrt(known.length)));

  const distances = new Float32Array(neighbours <= REPEATING ? mates.length : 0).fill(-1);
  /** On the cells that the row has observed. */
  const distanceOf = (row: number, place: number): number => {
    if (distances[place] >= 0) return distances[place];
    let total = 0;
    for (const { seen, terms } of problem.predictors) {
      if (!seen.missing[row])
        for (const { values } of terms) total += Math.abs(values[row] - values[mates[place]]);
    }
    distances[place] = total;
    return distances[place];
  };

  const matchedResidual: Sampler = (row, _, shift, narrowing) =>
    withResidual(row, matched(row, centres[row], pool), shift, narrowing);
  const matchedValue: Sampler = (row, _, shift) =>
    y[matched(row, centres[row] + shift, MATCHED_DONORS)];
  const mateResidual: Sampler = (row, round, shift, narrowing) =>
    withResidual(row, mates[row * rounds + round], shift, narrowing);
  const mateValue: Sampler = (row, round) => y[mates[row * rounds + round]];
  const nearestMate: Sampler = (row) => {
    let best = row * rounds + random.below(rounds);
    for (let tried = 1; tried < MATES_COMPARED; tried++) {
      const place = row * rounds + random.below(rounds);
      if (distanceOf(row, place) < distanceOf(row, best)) best = place;
    }
    return y[mates[best]];
  };
  return [
    mateValue,
    ...(isDiscrete ? [matchedValue] : [matchedResidual, mateResidual]),
    ...(neighbours <= REPEATING ? [nearestMate] : []),
  ];
}

import { gather, lowerBound, range } from './arrays.ts';
import { mean } from './statistics.ts';

/** The chance that a positive outranks a negative, with ties as half. NaN if either kind is absent. */
export function auroc(scores: ArrayLike<number>, isPositive: (k: number) => boolean): number {
  const [positives, negatives] = [true, false].map((kind) =>
    gather(
      scores,
      range(scores.length).filter((k) => isPositive(k) === kind),
    ).sort(),
  );
  const flipped = negatives.map((score) => -score).reverse();
  // Those below it, and those not above it.
  const wins = positives.map(
    (score) => (lowerBound(negatives, score) + negatives.length - lowerBound(flipped, -score)) / 2,
  );
  return mean(wins) / negatives.length;
}

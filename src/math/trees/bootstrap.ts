import type { Random } from '../random.ts';

/** Overwrites `weights` with how often each row turns up in `size` draws from `rows`. */
export function bootstrapWeights(
  weights: Int32Array,
  rows: Int32Array,
  random: Random,
  size = rows.length,
): Int32Array {
  weights.fill(0);
  for (let i = 0; i < size; i++) weights[rows[random.below(rows.length)]]++;
  return weights;
}

/** How often each of `count` rows turns up in a resample of them. */
export function bootstrapCounts(count: number, random: Random): Float64Array {
  const counts = new Float64Array(count);
  for (let i = 0; i < count; i++) counts[random.below(count)]++;
  return counts;
}

import { variance } from '../../math/statistics.ts';

const Z_95 = 1.959964;

/** Half the width of the 95% interval, by Eq. 5.2, from the halvings scored so far. */
export function marginOfError(halvings: (number | null)[]): number | null {
  const known = halvings.filter((value) => value !== null);
  return known.length < 2 ? null : Z_95 * Math.sqrt(variance(known, 0));
}

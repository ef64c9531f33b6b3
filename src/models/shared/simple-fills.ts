import { argmax } from '../../math/arrays.ts';
import type { Random } from '../../math/random.ts';
import { mean, tally } from '../../math/statistics.ts';
import { gapCount, hasLevels, observedValues, type Column } from '../../table/table.ts';

/** The observed mean, or the most frequent category, in every gap. */
export function meanFills(column: Column): Float64Array {
  const observed = observedValues(column);
  const centre = hasLevels(column) ? argmax(tally(observed, column.levels.length)) : mean(observed);
  return new Float64Array(gapCount(column)).fill(centre);
}

/** A random observed value in each gap. */
export function sampledFills(column: Column, random: Random): Float64Array {
  const observed = observedValues(column);
  return new Float64Array(gapCount(column)).map(() => random.pick(observed));
}

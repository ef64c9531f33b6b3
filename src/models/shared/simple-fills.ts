import { argmax } from '../../math/arrays.ts';
import type { Random } from '../../math/random.ts';
import { mean, tally } from '../../math/statistics.ts';
import { gapCount, hasLevels, observedValues, type Column } from '../../table/table.ts';

/** The mean of some of a column's values, or the most frequent category among them. */
export function typicalValue(column: Column, values: ArrayLike<number>): number {
  return hasLevels(column) ? argmax(tally(values, column.levels.length)) : mean(values);
}

/** The observed mean, or the most frequent category, in every gap. */
export function meanFills(column: Column): Float64Array {
  return typicalFills(column, column);
}

/** A random observed value in each gap. */
export function sampledFills(column: Column, random: Random): Float64Array {
  const observed = observedValues(column);
  return new Float64Array(gapCount(column)).map(() => random.pick(observed));
}

/** A column's typical value, for each gap of another column of its kind. */
export function typicalFills(column: Column, asked: Column): Float64Array {
  return new Float64Array(gapCount(asked)).fill(typicalValue(column, observedValues(column)));
}

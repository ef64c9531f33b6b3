import { extent } from '../../math/statistics.ts';
import { hasLevels, type Column } from '../../table/table.ts';

/** Each row's category, or its bin among `bins` of equal width. A gap is −1. */
export function binned(column: Column, bins: number): Int32Array {
  const [low, high] = extent(column.values);
  // The nudge keeps a value that lies on an edge in the same bin, whatever its unit.
  const binOf = (value: number): number =>
    Math.min(bins - 1, Math.floor((bins * (value - low)) / (high - low || 1) + 1e-9));
  return Int32Array.from(column.values, (value) =>
    Number.isNaN(value) ? -1 : hasLevels(column) ? value : binOf(value),
  );
}

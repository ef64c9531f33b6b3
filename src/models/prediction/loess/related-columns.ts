import { gather, range } from '../../../math/arrays.ts';
import { dot } from '../../../math/linear-algebra.ts';
import { isConstant, standardised, tally } from '../../../math/statistics.ts';
import { observedRows, observedValues, type Column } from '../../../table/table.ts';

/** A nominal column offers an indicator for this many of its most frequent categories. */
const INDICATORS = 8;

/** The column as numbers: itself, or indicators of its categories. NaN stays NaN. */
function numericForms(column: Column): Float64Array[] {
  if (column.type !== 'categorical') return [column.values];
  const counts = tally(observedValues(column), column.levels.length);
  return range(counts.length)
    .sort((a, b) => counts[b] - counts[a])
    .slice(0, INDICATORS)
    .map((level) => column.values.map((code) => (Number.isNaN(code) ? NaN : +(code === level))));
}

/** Candidate predictors of `target`, from the most correlated with it to the least. */
export function rankPredictors(target: Column, columns: Column[]): Float64Array[] {
  const responses = numericForms(target);
  const targetRows = observedRows(target);
  const ranked: { values: Float64Array; strength: number }[] = [];
  for (const column of columns.filter((other) => other !== target)) {
    const shared = targetRows.filter((row) => !column.missing[row]);
    const ys = responses.map((response) => standardised(gather(response, shared)));
    for (const values of numericForms(column)) {
      const known = gather(values, shared);
      if (isConstant(known)) continue;
      const x = standardised(known);
      const strength = Math.max(...ys.map((y) => Math.abs(dot(x, y)))) / (shared.length - 1);
      ranked.push({ values, strength: Math.fround(1 + strength) });
    }
  }
  return ranked.sort((a, b) => b.strength - a.strength).map(({ values }) => values);
}

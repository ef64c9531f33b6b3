import { argmax, gather } from '../../../math/arrays.ts';
import { dot } from '../../../math/linear-algebra.ts';
import { extent, scaleOf } from '../../../math/statistics.ts';
import {
  fillableGapCount,
  gapRows,
  hasLevels,
  observedRows,
  type Column,
} from '../../../table/table.ts';
import type { ImputeContext, Imputer } from '../../imputer.ts';
import { meanFills } from '../../shared/simple-fills.ts';
import { smootherWeights, type Smoothing } from './local-regression.ts';
import { rankPredictors } from './related-columns.ts';

/** Every gap needs its own fit, so long tables are fitted on a random sample of this many rows. */
const MAX_ROWS = 2000;
/** A further predictor is skipped if fewer rows than this are complete with it. */
const MIN_ROWS = 10;

interface Options extends Smoothing {
  predictors: number;
}

/** The most related columns that are observed in `row`, and the rows that are complete on them. */
function completeCases(
  ranked: Float64Array[],
  row: number,
  candidates: Int32Array,
  wanted: number,
): { predictors: Float64Array[]; rows: Int32Array } {
  const predictors: Float64Array[] = [];
  let rows = candidates;
  for (const values of ranked) {
    if (predictors.length === wanted) break;
    if (Number.isNaN(values[row])) continue;
    const remaining = rows.filter((other) => !Number.isNaN(values[other]));
    if (remaining.length < (predictors.length === 0 ? 1 : MIN_ROWS)) continue;
    predictors.push(values);
    rows = remaining;
  }
  return { predictors, rows };
}

function fitResponse(column: Column, responses: Float64Array, weights: Float64Array): number {
  if (!hasLevels(column)) return dot(weights, responses);
  const shares = new Float64Array(column.levels.length);
  responses.forEach((level, i) => (shares[level] += weights[i]));
  return argmax(shares.map(Math.fround));
}

function smoothColumn(
  column: Column,
  columns: Column[],
  options: Options,
  { random, notice }: ImputeContext,
  onGap: () => void,
): Float64Array {
  const fills = meanFills(column);
  if (fills.length === 0) return fills;
  const ranked = rankPredictors(column, columns);
  let candidates = observedRows(column);
  if (candidates.length > MAX_ROWS) {
    candidates = Int32Array.from(random.fork(column.name).sample(candidates, MAX_ROWS));
    notice(`Each curve was fitted to a random ${MAX_ROWS.toLocaleString('en-US')} rows.`);
  }
  gapRows(column).forEach((row, gap) => {
    onGap();
    const { predictors, rows } = completeCases(ranked, row, candidates, options.predictors);
    if (predictors.length === 0) {
      notice("A row with nothing to predict from got its column's mean or commonest category.");
      return;
    }
    const offsets = predictors.map((values) => {
      const known = gather(values, rows);
      const { spread } = scaleOf(known);
      // A polynomial is not to be trusted beyond the data, so the fit stops at their edge.
      const [low, high] = extent(known);
      const point = Math.min(Math.max(values[row], low), high);
      return known.map((value) => (value - point) / spread);
    });
    const weights = smootherWeights(offsets, options);
    fills[gap] = fitResponse(column, gather(column.values, rows), weights);
  });
  return fills;
}

/**
 * For each gap:
 *
 * 1. Take the columns most related to its own among those observed in its row.
 * 2. On the rows that are complete there, fit a polynomial, weighting the nearby rows most.
 * 3. Fill in the fitted value, or the category with the largest fitted share.
 */
export const imputeLoess: Imputer<Options> = (table, options, context) => {
  const gaps = fillableGapCount(table);
  let done = 0;
  const onGap = (): void => context.progress(done++ / gaps);
  const { columns } = table;
  return {
    draws: [columns.map((column) => smoothColumn(column, columns, options, context, onGap))],
  };
};

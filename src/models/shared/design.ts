import { listed, quoted } from '../../common/words.ts';
import { gather } from '../../math/arrays.ts';
import { addScaled, Cholesky, dot, zeros, type Matrix } from '../../math/linear-algebra.ts';
import { standardised, sum } from '../../math/statistics.ts';
import type { ColumnProblem, WorkingColumn } from './column-problem.ts';
import { MAX_INDICATORS, type Term } from './terms.ts';

/** A term is set aside when the earlier terms explain all but this share of it. */
const COLLINEAR = 1e-8;

/** A term as one column's model sees it. */
export interface Predictor {
  source: WorkingColumn;
  term: Term;
  atGaps: Float64Array;
  /** Its mean over the rows in which the target is observed. */
  mean: number;
}

export interface Design {
  predictors: Predictor[];
  /** The Cholesky factor of XᵀX over the observed rows, with X centred there. */
  gram: Cholesky;
}

/** Gaps are few, so the sum over the observed rows is the sum over all, less that over the gaps. */
export function centredProduct(
  a: Omit<Predictor, 'source'>,
  b: Omit<Predictor, 'source'>,
  observedCount: number,
): number {
  return a.term.productWith(b.term) - dot(a.atGaps, b.atGaps) - observedCount * a.mean * b.mean;
}

function varyingPredictors({ target, predictors, notice }: ColumnProblem): Predictor[] {
  const count = target.observed.length;
  return predictors.flatMap((source) => {
    if (
      source.terms.length === MAX_INDICATORS &&
      source.column.levels.length > MAX_INDICATORS + 1
    ) {
      notice(
        `As a predictor, ${quoted(source.column.name)} tells apart only ${MAX_INDICATORS} frequent categories.`,
      );
    }
    return source.terms
      .map((term): Predictor => {
        const atGaps = gather(term.values, target.gaps);
        return { source, term, atGaps, mean: (term.total - sum(atGaps)) / count };
      })
      .filter(
        (each) => centredProduct(each, each, count) > COLLINEAR * each.term.productWith(each.term),
      );
  });
}

/** When rows are too few for every term, those most correlated with the target go first. */
function byRelevance(predictors: Predictor[], { values, observed }: WorkingColumn): Predictor[] {
  const standard = (column: Float64Array): Float64Array => standardised(gather(column, observed));
  const target = standard(values);
  return predictors
    .map((predictor) => ({
      predictor,
      relevance: Math.fround(1 + Math.abs(dot(standard(predictor.term.values), target))),
    }))
    .sort((a, b) => b.relevance - a.relevance)
    .map(({ predictor }) => predictor);
}

/** Builds a design that can always be solved, and names the columns that it sets aside. */
export function buildDesign(problem: ColumnProblem): Design {
  const { target, notice } = problem;
  const count = target.observed.length;
  // The intercept takes one degree of freedom, and the residual variance needs at least one.
  const room = Math.max(0, count - 2);
  const candidates = varyingPredictors(problem);
  const gram = new Cholesky();
  const kept: Predictor[] = [];
  for (const next of candidates.length > room ? byRelevance(candidates, target) : candidates) {
    if (kept.length === room) break;
    const products = kept.map((earlier) => centredProduct(next, earlier, count));
    if (gram.extend(products, centredProduct(next, next, count), COLLINEAR)) kept.push(next);
  }

  const unused = problem.predictors.filter(
    (column) => !kept.some(({ source }) => source === column),
  );
  if (unused.length > 0) {
    const names = listed(unused.map(({ column }) => quoted(column.name)));
    notice(
      kept.length === room
        ? `Set aside as predictors of ${quoted(target.column.name)}, which has too few values for more: ${names}.`
        : `Set aside as predictors where constant or determined by the others: ${names}.`,
    );
  }
  return { predictors: kept, gram };
}

/** intercept + Σ slope·(x − mean), at the target's gaps. */
export function predictAtGaps(
  { predictors }: Design,
  intercept: number,
  slopes: Float64Array,
  gapCount: number,
): Float64Array {
  const result = new Float64Array(gapCount).fill(
    intercept - sum(predictors.map(({ mean }, k) => slopes[k] * mean)),
  );
  predictors.forEach(({ atGaps }, k) => addScaled(result, slopes[k], atGaps));
  return result;
}

/** The design row by row, over all rows: a 1, then each predictor less its mean. */
export function designRows(problem: ColumnProblem): Matrix {
  const { predictors } = buildDesign(problem);
  const rows = zeros(problem.target.values.length, 1 + predictors.length);
  rows.forEach((row, i) => {
    row[0] = 1;
    predictors.forEach(({ term, mean }, k) => (row[k + 1] = term.values[i] - mean));
  });
  return rows;
}

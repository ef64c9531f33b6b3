import { Cholesky, combine, dot } from '../../../math/linear-algebra.ts';
import { extent } from '../../../math/statistics.ts';

/** A polynomial term is left out when the simpler terms explain all but this share of it. */
const COLLINEAR = 1e-7;
/** Rows that a fit needs for each of its terms, lest it pass through its points and swing wide. */
const ROWS_PER_TERM = 3;

export interface Smoothing {
  span: number;
  degree: number;
}

/** Tricube weights, which fall to zero at the edge of the nearest `span` share of the rows. */
function tricubeWeights(offsets: Float64Array[], span: number): Float64Array {
  const squares = new Float64Array(offsets[0].length);
  for (const offset of offsets)
    for (let i = 0; i < squares.length; i++) squares[i] += offset[i] ** 2;
  const edge = squares.slice().sort()[Math.max(1, Math.floor(span * squares.length)) - 1];
  // With no row strictly inside the edge, the nearest rows count equally.
  if (extent(squares)[0] >= edge * (1 - 1e-9)) {
    return squares.map((square) => Number(square <= edge * (1 + 1e-9)));
  }
  return squares.map((square) => {
    const ratio = square / edge;
    const rest = ratio < 1 - 1e-9 ? 1 - ratio * Math.sqrt(ratio) : 0;
    return rest * rest * rest;
  });
}

function product(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) result[i] = a[i] * b[i];
  return result;
}

/**
 * Local polynomial regression at one point. `offsets` hold each predictor minus its value at that
 * point. The fit there is a weighted sum of the responses, and those weights are returned, so one
 * fit serves a number and the indicators of any number of categories alike.
 */
export function smootherWeights(
  offsets: Float64Array[],
  { span, degree }: Smoothing,
): Float64Array {
  const roots = tricubeWeights(offsets, span).map(Math.sqrt);
  const linear = degree >= 1 ? offsets.map((offset) => product(offset, roots)) : [];
  const quadratic =
    degree >= 2 ? linear.flatMap((term, k) => offsets.slice(k).map((o) => product(term, o))) : [];
  const room = roots.reduce((count, root) => count + Number(root > 0), 0) / ROWS_PER_TERM;

  const gram = new Cholesky();
  const kept: Float64Array[] = [];
  for (const term of [roots, ...linear, ...quadratic]) {
    if (kept.length > 0 && kept.length + 1 > room) break;
    const products = kept.map((earlier) => dot(earlier, term));
    if (gram.extend(products, dot(term, term), COLLINEAR)) kept.push(term);
  }
  // At the point itself every term but the constant is zero, so the fit is the intercept.
  const interceptRow = gram.solve(kept.map((_, k) => Number(k === 0)));
  return product(combine(kept, interceptRow, roots.length), roots);
}

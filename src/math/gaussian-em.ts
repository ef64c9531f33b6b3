import { range } from './arrays.ts';
import { addScaled, choleskyOf, dot, zeros, type Matrix } from './linear-algebra.ts';

export interface Gaussian {
  mean: Float64Array;
  covariance: Matrix;
}

/** Rows that lack the same coordinates. Each row has NaN in those places. */
export interface RowGroup {
  missing: number[];
  rows: Float64Array[];
}

const TOLERANCE = 1e-7;
const MAX_ITERATIONS = 500;

/** Adds a group's expected rows and cross-products, centred on `mean`, to the running sums. */
function addExpectations(
  { missing, rows }: RowGroup,
  mean: Float64Array,
  precision: Matrix,
  sums: Gaussian,
): boolean {
  // Given the rest, the missing part has covariance P_mm⁻¹ and mean μ_m − P_mm⁻¹·P_mo·(y_o − μ_o).
  const block = choleskyOf(precision, missing);
  if (!block) return false;
  for (const row of rows) {
    const centred = row.map((value, j) => (Number.isNaN(value) ? 0 : value - mean[j]));
    const shift = block.solve(missing.map((j) => dot(precision[j], centred)));
    missing.forEach((j, k) => (centred[j] = -shift[k]));
    addScaled(sums.mean, 1, centred);
    sums.covariance.forEach((products, j) => addScaled(products, centred[j], centred));
  }
  block.inverse().forEach((entries, a) => {
    entries.forEach((entry, b) => (sums.covariance[missing[a]][missing[b]] += rows.length * entry));
  });
  return true;
}

/**
 * The maximum-likelihood mean and covariance of incomplete, roughly standardised rows, by EM.
 * Null if the covariance turns singular.
 */
export function fitGaussian(
  groups: RowGroup[],
  size: number,
): (Gaussian & { converged: boolean }) | null {
  const count = groups.reduce((total, { rows }) => total + rows.length, 0);
  const all = range(size);
  const mean = new Float64Array(size);
  let covariance = all.map((i) => Float64Array.from(all, (j) => Number(i === j)));
  for (let iteration = 1; ; iteration++) {
    const precision = choleskyOf(covariance, all)?.inverse();
    const sums = { mean: new Float64Array(size), covariance: zeros(size, size) };
    if (!precision || !groups.every((group) => addExpectations(group, mean, precision, sums)))
      return null;

    const step = sums.mean.map((total) => total / count);
    const next = sums.covariance.map((products, i) =>
      products.map((total, j) => total / count - step[i] * step[j]),
    );
    const previous = covariance;
    const converged = all.every(
      (i) =>
        Math.abs(step[i]) < TOLERANCE &&
        all.every((j) => Math.abs(next[i][j] - previous[i][j]) < TOLERANCE),
    );
    addScaled(mean, 1, step);
    covariance = next;
    if (converged || iteration === MAX_ITERATIONS) return { mean, covariance, converged };
  }
}

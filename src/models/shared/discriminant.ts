import { gather, range } from '../../math/arrays.ts';
import { addScaled, Cholesky, combine, dot, zeros } from '../../math/linear-algebra.ts';
import type { Random } from '../../math/random.ts';
import { extent, sum } from '../../math/statistics.ts';
import type { ColumnProblem } from './column-problem.ts';
import { buildDesign } from './design.ts';

/**
 * Linear discriminant analysis: the normal linear model's counterpart for categories. Each class
 * is a Gaussian with its own mean and a shared covariance. Returns, for each gap, weights
 * proportional to the probability of each category. `weights` belong to the observed rows.
 */
export function categoryOdds(problem: ColumnProblem, weights?: Float64Array): Float64Array[] {
  const { values, observed, gaps, column } = problem.target;
  const design = buildDesign(problem);
  const labels = gather(values, observed);
  const rowWeights = weights ?? new Float64Array(observed.length).fill(1);

  const sizes = new Float64Array(column.levels.length);
  labels.forEach((label, i) => (sizes[label] += rowWeights[i]));
  const classes = range(sizes.length).filter((label) => sizes[label] > 0);
  const means = zeros(sizes.length, design.observed.length);
  design.observed.forEach((term, k) => {
    labels.forEach((label, i) => (means[label][k] += (rowWeights[i] * term[i]) / sizes[label]));
  });

  // One imaginary row of unit variance keeps the covariance invertible under perfect separation.
  const residuals = design.observed.map((term, k) =>
    term.map((value, i) => Math.sqrt(rowWeights[i]) * (value - means[labels[i]][k])),
  );
  const scatter = new Cholesky();
  residuals.forEach((residual, k) => {
    const products = residuals.slice(0, k).map((earlier) => dot(earlier, residual));
    scatter.extend(products, dot(residual, residual) + 1, 0);
  });
  const degrees = sum(sizes) * (1 - (classes.length - 1) / observed.length);

  const logOdds = zeros(gaps.length, sizes.length).map((row) => row.fill(-Infinity));
  for (const label of classes) {
    const slopes = new Float64Array(scatter.size);
    addScaled(slopes, degrees, scatter.solve(means[label]));
    const offset = Math.log(sizes[label]) - dot(slopes, means[label]) / 2;
    combine(design.gaps, slopes, gaps.length).forEach((v, i) => (logOdds[i][label] = v + offset));
  }
  return logOdds.map((row) => {
    const [, largest] = extent(row);
    return row.map((value) => Math.exp(value - largest));
  });
}

/** Draws a category for each gap. A Bayesian bootstrap carries the model's own uncertainty. */
export function drawCategories(problem: ColumnProblem, random: Random): Float64Array {
  const weights = Float64Array.from(problem.target.observed, () => -Math.log(random.uniform()));
  return Float64Array.from(categoryOdds(problem, weights), (odds) => random.weighted(odds));
}

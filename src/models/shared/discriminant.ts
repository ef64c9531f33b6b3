import { gather, range } from '../../math/arrays.ts';
import { addScaled, Cholesky, dot, zeros } from '../../math/linear-algebra.ts';
import type { Random } from '../../math/random.ts';
import { softmax, sum } from '../../math/statistics.ts';
import type { ColumnProblem } from './column-problem.ts';
import { buildDesign, predictAtGaps } from './design.ts';

/**
 * Linear discriminant analysis: the normal linear model's counterpart for categories. Each class
 * is a Gaussian with its own mean and a shared covariance. Returns, for each gap, the
 * probability of each category. `weights` belong to the observed rows.
 */
export function categoryOdds(problem: ColumnProblem, weights?: Float64Array): Float64Array[] {
  const { values, observed, gaps, column } = problem.target;
  const design = buildDesign(problem);
  const labels = new Int32Array(gather(values, observed));
  const rowWeights = weights ?? new Float64Array(observed.length).fill(1);

  const sizes = new Float64Array(column.levels.length);
  labels.forEach((label, i) => (sizes[label] += rowWeights[i]));
  const classes = range(sizes.length).filter((label) => sizes[label] > 0);
  const means = zeros(sizes.length, design.predictors.length);
  const roots = rowWeights.map(Math.sqrt);
  const residuals = design.predictors.map(({ term, mean }, k) => {
    const x = gather(term.values, observed);
    const centres = new Float64Array(sizes.length);
    for (let i = 0; i < x.length; i++) centres[labels[i]] += rowWeights[i] * x[i];
    for (const label of classes) means[label][k] = (centres[label] /= sizes[label]) - mean;
    for (let i = 0; i < x.length; i++) x[i] = roots[i] * (x[i] - centres[labels[i]]);
    return x;
  });

  // One imaginary row of unit variance keeps the covariance invertible under perfect separation.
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
    predictAtGaps(design, offset, slopes, gaps.length).forEach(
      (value, i) => (logOdds[i][label] = value),
    );
  }
  return logOdds.map(softmax);
}

/** Draws a category for each gap. A Bayesian bootstrap carries the model's own uncertainty. */
export function drawCategories(problem: ColumnProblem, random: Random): Float64Array {
  const weights = random.exponentials(problem.target.observed.length);
  return Float64Array.from(categoryOdds(problem, weights), (odds) => random.weighted(odds));
}

// Regressions for the classes 0, 1, …, K − 1. Each row of x begins with the intercept's 1.
import { range } from '../../../math/arrays.ts';
import {
  addOuter,
  addScaled,
  dot,
  transposed,
  zeros,
  type Matrix,
} from '../../../math/linear-algebra.ts';
import type { Surface } from '../../../math/newton.ts';
import { logistic, logSumExp, sum } from '../../../math/statistics.ts';

export interface LogitModel {
  /** The parameters that fit the classes' counts with every slope at zero. */
  start: (counts: Float64Array, width: number) => Float64Array;
  isSlope: (index: number, classes: number, width: number) => boolean;
  probabilities: (theta: Float64Array, row: Float64Array) => ArrayLike<number>;
  logLikelihood: (theta: Float64Array, x: Matrix, y: number[]) => Surface;
}

function flatSurface(size: number): Surface {
  return { value: 0, gradient: new Float64Array(size), curvature: zeros(size, size) };
}

function multinomialProbabilities(theta: Float64Array, row: Float64Array): number[] {
  const logOdds = [0];
  for (let at = 0; at < theta.length; at += row.length) {
    let total = 0;
    for (let a = 0; a < row.length; a++) total += theta[at + a] * row[a];
    logOdds.push(total);
  }
  const logTotal = logSumExp(logOdds);
  return logOdds.map((each) => Math.exp(each - logTotal));
}

/** log(P_k/P_0) = x·β_k. With two classes it is logistic regression. */
export const MULTINOMIAL: LogitModel = {
  start: (counts, width) =>
    new Float64Array((counts.length - 1) * width).map((_, index) =>
      index % width === 0 ? Math.log(counts[1 + index / width] / counts[0]) : 0,
    ),
  isSlope: (index, _classes, width) => index % width > 0,
  probabilities: multinomialProbabilities,
  logLikelihood: (theta, x, y) => {
    const surface = flatSurface(theta.length);
    const width = x[0].length;
    // The curvature is Σ (diag(p) − p·pᵀ) ⊗ x·xᵀ. Working column by column keeps the loops long.
    const columns = transposed(x);
    const byRow = x.map((row) => multinomialProbabilities(theta, row));
    const shares = transposed(byRow).slice(1);
    surface.value = sum(byRow.map((p, i) => Math.log(p[y[i]])));
    const weighted = new Float64Array(x.length);
    shares.forEach((own, k) => {
      const residuals = own.map((p, i) => Number(y[i] === k + 1) - p);
      columns.forEach((column, a) => (surface.gradient[k * width + a] = dot(column, residuals)));
      for (let l = 0; l <= k; l++) {
        const weights = own.map((p, i) => p * (Number(k === l) - shares[l][i]));
        columns.forEach((column, a) => {
          for (let i = 0; i < weighted.length; i++) weighted[i] = weights[i] * column[i];
          for (let b = 0; b <= a; b++) {
            const entry = dot(weighted, columns[b]);
            for (const [c, d] of [
              [k * width + a, l * width + b],
              [k * width + b, l * width + a],
            ])
              surface.curvature[c][d] = surface.curvature[d][c] = entry;
          }
        });
      }
    });
    return surface;
  },
};

/** The gradient of θ_k − x·β, which is also its coefficients in (θ, β). */
function cutAt(k: number, size: number, row: Float64Array): Float64Array {
  const vector = new Float64Array(size);
  vector[k] = 1;
  for (let a = 1; a < row.length; a++) vector[size - row.length + a] = -row[a];
  return vector;
}

/** P(class ≤ k) = logistic(θ_k − x·β). The parameters are the K − 1 thresholds, then the slopes. */
export const PROPORTIONAL_ODDS: LogitModel = {
  start: (counts, width) =>
    new Float64Array(counts.length + width - 2).map((_, k) =>
      k < counts.length - 1
        ? Math.log(sum(counts.subarray(0, k + 1)) / sum(counts.subarray(k + 1)))
        : 0,
    ),
  isSlope: (index, classes) => index >= classes - 1,
  probabilities: (theta, row) => {
    // Drawn thresholds can cross where a class is rare.
    const below = range(theta.length - row.length + 1)
      .map((k) => logistic(dot(theta, cutAt(k, theta.length, row))))
      .sort((a, b) => a - b);
    return [...below, 1].map((cumulative, k) => cumulative - (below[k - 1] ?? 0));
  },
  logLikelihood: (theta, x, y) => {
    const surface = flatSurface(theta.length);
    const cuts = theta.length - x[0].length + 1;
    x.forEach((row, i) => {
      // The class's probability is F(upper) − F(lower), where the outer ends are 1 and 0.
      const ends = [y[i], y[i] - 1].flatMap((k, side) => {
        if (k < 0 || k >= cuts) return [];
        const vector = cutAt(k, theta.length, row);
        return [{ vector, sign: side ? -1 : 1, share: logistic(dot(theta, vector)) }];
      });
      const p = Number(y[i] === cuts) + sum(ends.map(({ sign, share }) => sign * share));
      const score = new Float64Array(theta.length);
      for (const { vector, sign, share } of ends) {
        const slope = (sign * share * (1 - share)) / p;
        addScaled(score, slope, vector);
        addOuter(surface.curvature, -slope * (1 - 2 * share), vector);
      }
      surface.value += Math.log(p);
      addScaled(surface.gradient, 1, score);
      addOuter(surface.curvature, 1, score);
    });
    return surface;
  },
};

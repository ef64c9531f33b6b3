import { fitGaussian } from '../../math/gaussian-em.ts';
import { choleskyOf, type Matrix } from '../../math/linear-algebra.ts';
import { groupRows, Normal, SingularError } from '../../math/normal.ts';
import type { NormalInverseWishart } from '../../math/wishart.ts';

/** A standardised variable with a larger precision is determined by the others. */
const MOST_PRECISION = 1e6;

export function isDegenerate(precision: Matrix): boolean {
  return precision.some((row, j) => !(row[j] < MOST_PRECISION));
}

/** How many imaginary uncorrelated rows repair a singular covariance, and make its posterior proper. */
export function ridgeFor(rowCount: number, size: number): number {
  return Math.max(1, size + 3 - rowCount);
}

export const RIDGE_NOTICE =
  'The covariance was singular, because rows are few or some columns determine others, so a ridge prior was added.';

/** Jeffreys's prior |Σ|^(−(p + 1)/2), with `ridge` imaginary rows. */
export function jeffreysPrior(size: number, ridge: number): NormalInverseWishart {
  const mean = new Float64Array(size);
  return { mean, weight: 0, scale: mean.map(() => ridge), degrees: ridge - 1 };
}

export interface Estimate {
  normal: Normal;
  /** Zero unless the maximum-likelihood covariance was singular. */
  ridge: number;
  converged: boolean;
}

/** The EM estimate from rows with NaN at their gaps. */
export function estimateNormal(rows: Matrix, size: number): Estimate {
  const groups = groupRows(rows);
  const repair = ridgeFor(rows.length, size);
  for (const ridge of rows.length > size + 1 ? [0, repair] : [repair]) {
    const fit = fitGaussian(groups, size, ridge);
    const precision = fit && choleskyOf(fit.covariance)?.inverse();
    if (fit && precision && (ridge > 0 || !isDegenerate(precision)))
      return { normal: new Normal(fit.mean, precision), ridge, converged: fit.converged };
  }
  throw new SingularError();
}

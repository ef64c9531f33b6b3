import { fTail, tQuantile } from '../../math/distributions.ts';
import { isConstant, mean, variance } from '../../math/statistics.ts';

export interface Pooled {
  estimate: number;
  se: number;
  /** The mean variance within draws, and the variance of the estimates between them. */
  within: number;
  between: number;
  /** Barnard and Rubin's small-sample degrees of freedom. */
  df: number;
  /** The share of the total variance that is due to the gaps. */
  lambda: number;
  /** The fraction of missing information, with R's small-sample correction. */
  fmi: number;
  /** The 95% interval, and the p-value against zero. */
  lower: number;
  upper: number;
  p: number;
}

/**
 * Rubin's rules. `completeDegrees` are the degrees of freedom that the analysis would have without
 * gaps. With a single estimate this is the ordinary analysis.
 */
export function pool(estimates: number[], variances: number[], completeDegrees = Infinity): Pooled {
  const draws = estimates.length;
  const estimate = mean(estimates);
  const within = mean(variances);
  const between = isConstant(estimates) ? 0 : variance(estimates);
  const total = within + (1 + 1 / draws) * between;
  const lambda = between > 0 ? ((1 + 1 / draws) * between) / total : 0;

  const fromDraws = (draws - 1) / lambda ** 2;
  const fromData =
    completeDegrees === Infinity
      ? Infinity
      : ((1 - lambda) * completeDegrees * (completeDegrees + 1)) / (completeDegrees + 3);
  const df = draws > 1 ? 1 / (1 / fromDraws + 1 / fromData) : completeDegrees;
  const se = Math.sqrt(total);
  const margin = tQuantile(0.975, df) * se;
  const fmi = lambda + ((1 - lambda) * 2) / (df + 3);
  const p = se > 0 ? fTail((estimate / se) ** 2, 1, df) : Number(estimate === 0);
  return {
    estimate,
    se,
    within,
    between,
    df,
    lambda,
    fmi,
    lower: estimate - margin,
    upper: estimate + margin,
    p,
  };
}

/** The usual rule of thumb: a draw for each percent of missing information, and at least five. */
export function drawsAdvised(terms: Pick<Pooled, 'fmi'>[]): number {
  return Math.max(5, 5 * Math.ceil(20 * Math.max(...terms.map(({ fmi }) => fmi))));
}

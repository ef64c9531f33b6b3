import { quoted } from '../../../common/words.ts';
import { gather } from '../../../math/arrays.ts';
import { addScaled } from '../../../math/linear-algebra.ts';
import { findPeak, type Surface } from '../../../math/newton.ts';
import type { Random } from '../../../math/random.ts';
import { tally } from '../../../math/statistics.ts';
import type { ColumnProblem } from '../../shared/column-problem.ts';
import { designRows } from '../../shared/design.ts';
import { drawCategories } from '../../shared/discriminant.ts';
import type { LogitModel } from './logit-models.ts';

const MOST_PARAMETERS = 200;
/** Log-odds past this, per standard deviation of a predictor, are a sign of separation. */
const SEPARATED = 15;
/** The variance of the prior on the slopes, which repairs separation. */
const PRIOR_VARIANCE = 2.5 ** 2;

/**
 * 1. Fit the model by maximum likelihood.
 * 2. Draw its parameters from N(estimate, inverse information).
 * 3. Draw each gap's category with the probabilities that they give.
 */
export function drawFromLogit(
  model: LogitModel,
  problem: ColumnProblem,
  random: Random,
): Float64Array {
  const { values, observed, gaps, column } = problem.target;
  const name = quoted(column.name);
  const codes = [...new Set(gather(values, observed).sort())];
  if (codes.length === 1) return Float64Array.from(gaps, () => codes[0]);
  const rows = designRows(problem);
  const x = Array.from(observed, (row) => rows[row]);
  const y = Array.from(observed, (row) => codes.indexOf(values[row]));
  const start = model.start(tally(y, codes.length), x[0].length);
  const byDiscriminant = (reason: string): Float64Array => {
    problem.notice(`The logistic model of ${name} ${reason}, so discriminant analysis was used.`);
    return drawCategories(problem, random);
  };
  if (start.length > MOST_PARAMETERS)
    return byDiscriminant(`has over ${MOST_PARAMETERS} parameters`);

  const withPrior = (theta: Float64Array): Surface => {
    const surface = model.logLikelihood(theta, x, y);
    theta.forEach((value, k) => {
      if (!model.isSlope(k, codes.length, x[0].length)) return;
      surface.value -= value ** 2 / (2 * PRIOR_VARIANCE);
      surface.gradient[k] -= value / PRIOR_VARIANCE;
      surface.curvature[k][k] += 1 / PRIOR_VARIANCE;
    });
    return surface;
  };
  let peak = findPeak((theta) => model.logLikelihood(theta, x, y), start, SEPARATED);
  if (!peak) {
    problem.notice(
      `The predictors separate the categories of ${name}, so a weak prior holds the slopes finite.`,
    );
    peak = findPeak(withPrior, start);
  }
  if (!peak) return byDiscriminant('did not converge');

  const drawn = peak.point.slice();
  addScaled(drawn, 1, peak.curvature.solveUpper(random.normals(drawn.length)));
  return Float64Array.from(
    gaps,
    (row) => codes[random.weighted(model.probabilities(drawn, rows[row]))],
  );
}

import { resolveOptions } from '../../src/common/options.ts';
import { findMask } from '../../src/masks/registry.ts';
import { range } from '../../src/math/arrays.ts';
import { Cholesky, combine, dot } from '../../src/math/linear-algebra.ts';
import { Random } from '../../src/math/random.ts';
import { logistic } from '../../src/math/statistics.ts';

export const ROWS = 20_000;

/** Fits a mask and applies it. `again` replays it on other values with the same random numbers. */
export function generate(id, { columns }, options = {}, seed = 1) {
  const mask = findMask(id);
  const rule = mask.fit(
    columns,
    resolveOptions(id, mask.options, options),
    new Random(seed, 'fit'),
  );
  const again = (values) => rule.apply(values, new Random(seed, 'cells'));
  const values = columns.map((column) => column.values);
  return { ...rule.parameters, ...again(values), values, again };
}

export const where = (values, flags, wanted) => values.filter((_, row) => flags[row] === wanted);

/** The slopes of a logistic regression, by Newton's method. */
export function logisticSlopes(flags, predictors) {
  const terms = [new Float64Array(flags.length).fill(1), ...predictors];
  let beta = new Float64Array(terms.length);
  for (let step = 0; step < 6; step++) {
    const chances = combine(terms, beta, flags.length).map(logistic);
    const hessian = new Cholesky();
    terms.forEach((term, k) => {
      const weighted = term.map((v, i) => v * chances[i] * (1 - chances[i]));
      hessian.extend(
        range(k).map((j) => dot(terms[j], weighted)),
        dot(term, weighted),
        0,
      );
    });
    const change = hessian.solve(
      terms.map((term) =>
        dot(
          term,
          chances.map((p, i) => flags[i] - p),
        ),
      ),
    );
    beta = beta.map((value, k) => value + change[k]);
  }
  return [...beta.slice(1)];
}

export const near = (value, tolerance) => ({
  asymmetricMatch: (actual) => Math.abs(actual - value) <= tolerance,
  toString: () => `${value} ± ${tolerance}`,
});

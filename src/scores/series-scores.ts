import { mean, quantileOfDraws, scaleOf } from '../math/statistics.ts';
import { timelineOf } from '../table/series/timeline.ts';
import { hasLevels, type Table } from '../table/table.ts';
import type { Scoreable } from './i-score/i-score.ts';
import { crps, type TruthScores } from './truth-scores.ts';

export const WHY_NO_I_SCORE =
  'The I-Score is not used for a series. It treats rows as independent, so it would not notice fills that are shuffled in time.';

/** The 5% and 95% points. */
export const BAND = [0.05, 0.95] as const;

/** What the band of so many draws should cover. Under 19 draws it is their whole range, and covers less than 90%. */
export function bandShare(draws: number): number {
  return Math.min(BAND[1] - BAND[0], (draws - 1) / (draws + 1));
}

/** Errors on the hidden cells, in each series' own standard deviations. MAE and RMSE judge the median of the draws. */
export function computeSeriesScores(truth: Table, { table, draws }: Scoreable): TruthScores {
  const cells = timelineOf(truth).chains.flatMap(({ column: j, rows }) => {
    const column = truth.columns[j];
    const known = rows.filter((row) => !column.missing[row]);
    const { spread } = scaleOf(known.map((row) => column.values[row]));
    return known
      .filter((row) => table.columns[j].missing[row] && !Number.isNaN(draws[0][j][row]))
      .map((row) => ({
        isCategory: hasLevels(column),
        errors: draws
          .map((draw) => (draw[j][row] - column.values[row]) / spread)
          .sort((a, b) => a - b),
      }));
  });
  const [categories, numbers] = [true, false].map((kind) =>
    cells.filter(({ isCategory }) => isCategory === kind).map(({ errors }) => errors),
  );
  const over = (some: number[][], measure: (errors: number[]) => number): number | null =>
    some.length > 0 ? mean(some.map(measure)) : null;
  const squares = over(numbers, (errors) => quantileOfDraws(errors, 0.5) ** 2);
  const varies = numbers.some((errors) => errors[0] < errors[errors.length - 1]);
  return {
    mae: over(numbers, (errors) => Math.abs(quantileOfDraws(errors, 0.5))),
    rmse: squares === null ? null : Math.sqrt(squares),
    crps: over(numbers, crps),
    coverage: varies
      ? over(numbers, (errors) =>
          Number(quantileOfDraws(errors, BAND[0]) <= 0 && quantileOfDraws(errors, BAND[1]) >= 0),
        )
      : null,
    categoryError: over(categories, (errors) => mean(errors.map((error) => Number(error !== 0)))),
    energy: null,
    wasserstein: null,
    notices: [],
  };
}

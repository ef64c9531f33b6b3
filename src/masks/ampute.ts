import { counted, percent } from '../common/words.ts';
import { gather, lowerBound, range, scatter } from '../math/arrays.ts';
import { combine } from '../math/linear-algebra.ts';
import { isConstant, logistic, scaleOf, standardised } from '../math/statistics.ts';
import {
  AMPUTE_OPTIONS,
  amputeDesign,
  type AmputeDesign,
  type AmputeOptions,
} from './ampute-design.ts';
import { interceptFor, zScores } from './logistic-score.ts';
import { defineMask } from './mask.ts';

const SHAPES = {
  right: (s: number) => s,
  left: (s: number) => -s,
  mid: (s: number) => 0.75 - Math.abs(s),
  tail: (s: number) => Math.abs(s) - 0.75,
};

/** The map from a standardised score to a probability, fitted so that the mean is the rate. */
function fitChance(
  scores: Float64Array,
  type: AmputeOptions['type'],
  { rowRate, odds }: AmputeDesign,
): (s: number) => number {
  if (isConstant(scores)) return () => rowRate;
  if (type === 'discrete') {
    const sorted = scores.slice().sort();
    const tops = range(odds.length - 1).map(
      (g) => sorted[Math.ceil(((g + 1) * sorted.length) / odds.length) - 1],
    );
    return (s) => Math.min(1, odds.length * rowRate * odds[lowerBound(tops, s)]);
  }
  const intercept = interceptFor(scores.map(SHAPES[type]), rowRate);
  return (s) => logistic(SHAPES[type](s) + intercept);
}

/**
 * The multivariate amputation of R's mice::ampute:
 *
 * 1. Make each row a candidate for one pattern, at random.
 * 2. Among a pattern's candidates, score each row by a weighted sum of its z-scored columns.
 * 3. Turn the scores into probabilities. A row that is struck loses all that its pattern hides.
 */
export const ampute = defineMask({
  id: 'ampute',
  label: "Patterns, as in R's ampute",
  summary: 'Rows lose whole patterns of cells. No column has to stay complete.',
  options: AMPUTE_OPTIONS,
  fit: (columns, options, random) => {
    const design = amputeDesign(options, columns.length);
    const { patterns, weights, rowRate } = design;
    const assigned = Array.from(columns[0].values, () => random.weighted(design.frequencies));
    const groups = patterns.map((_, k) => {
      const rows = range(assigned.length).filter((row) => assigned[row] === k);
      const scales = columns.map(({ values }) =>
        scaleOf(gather(values, rows).filter((v) => !Number.isNaN(v))),
      );
      const scoreOf = (values: Float64Array[]): Float64Array =>
        combine(
          zScores(
            values.map((column) => gather(column, rows)),
            scales,
          ),
          weights[k],
          rows.length,
        );
      const scores = scoreOf(columns.map(({ values }) => values));
      const scale = scaleOf(scores);
      const chance = fitChance(standardised(scores, scale), options.type, design);
      return {
        rows,
        chancesOf: (values: Float64Array[]) => standardised(scoreOf(values), scale).map(chance),
      };
    });

    const onHidden = weights.some((row, k) =>
      row.some((weight, j) => weight !== 0 && !patterns[k][j]),
    );
    const kind = options.mechanism === 'mcar' ? 'MCAR' : onHidden ? 'MNAR' : 'MAR';
    return {
      parameters: { ...design, assigned },
      description: `${percent(rowRate)} of the rows lose one of ${counted(patterns.length, 'pattern')}, under ${kind}.`,
      apply: (values, cells) => {
        const chances = new Float64Array(assigned.length);
        for (const { rows, chancesOf } of groups) scatter(chances, rows, chancesOf(values));
        const struck = Uint8Array.from(chances, (chance) => Number(cells.uniform() < chance));
        return {
          hidden: values.map((_, j) =>
            struck.map((flag, row) => (patterns[assigned[row]][j] ? 0 : flag)),
          ),
          probabilities: values.map((_, j) =>
            chances.map((p, row) => (patterns[assigned[row]][j] ? 0 : p)),
          ),
        };
      },
    };
  },
});

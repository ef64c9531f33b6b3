import { range } from '../../math/arrays.ts';
import type { Random } from '../../math/random.ts';
import type { Imputer } from '../imputer.ts';
import { makeWorkspace, type ColumnProblem } from '../shared/column-problem.ts';
import { sampledFills } from '../shared/simple-fills.ts';

/** Returns new values for the target's gaps. */
export type ColumnSampler<Options> = (
  problem: ColumnProblem,
  options: Options,
  random: Random,
) => Float64Array;

/**
 * Multiple imputation by chained equations. Each draw is its own chain:
 *
 * 1. Put a random observed value in every gap.
 * 2. From left to right, impute each incomplete column again from the other columns as they stand.
 * 3. Repeat step 2 for `sweeps` sweeps, and keep the last state.
 */
export function chainedEquations<Options extends { sweeps: number }>(
  sampler: ColumnSampler<Options>,
): Imputer<Options> {
  return (table, options, context) => {
    const { columns, problems } = makeWorkspace(table, context.notice);
    // With one incomplete column the predictors never change, so one sweep is as good as many.
    const sweeps = problems.length > 1 ? options.sweeps : 1;
    const steps = context.draws * sweeps * problems.length;
    let done = 0;

    const draws = range(context.draws).map((draw) => {
      const random = context.random.fork('draw', draw);
      for (const { target } of problems) target.fills = sampledFills(target.column, random);
      for (let sweep = 0; sweep < sweeps; sweep++) {
        for (const problem of problems) {
          problem.target.fills = sampler(problem, options, random);
          context.progress(++done / steps);
        }
      }
      return columns.map((column) => column.fills);
    });
    return { draws };
  };
}

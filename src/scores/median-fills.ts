import { argmax } from '../math/arrays.ts';
import { quantileOfDraws, tally } from '../math/statistics.ts';
import { hasLevels, type Fills, type Table } from '../table/table.ts';

/** Each gap's median over the draws. For a category it is the commonest. */
export function medianFills({ columns }: Table, draws: Fills[]): Fills {
  return draws[0].map((fills, j) =>
    fills.map((_, gap) => {
      const sorted = Float64Array.from(draws, (each) => each[j][gap]).sort();
      return hasLevels(columns[j])
        ? argmax(tally(sorted, columns[j].levels.length))
        : quantileOfDraws(sorted, 0.5);
    }),
  );
}

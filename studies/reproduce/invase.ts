import { range } from '../../src/math/arrays.ts';
import { switchCsv } from '../../src/table/simulated.ts';
import { averaged } from '../shared/errors.ts';
import { generatedTable, learn } from '../shared/learning.ts';
import type { Study } from '../shared/suite.ts';
import { short, timed } from './claims.ts';

export const invaseStudy: Study = {
  id: 'invase',
  about:
    'Syn4, on 10,000 new rows and two seeds. Targets: 90% of the relevant columns, with at most 20% false discoveries.',
  run: async () => {
    const [train, test] = [1, 2].map((seed) => generatedTable(switchCsv(10_000, seed)));
    const relevantIn = (row: number): string[] =>
      test.columns[10].values[row] < 0 ? ['x1', 'x2', 'x11'] : ['x3', 'x4', 'x5', 'x6', 'x11'];
    const ratesOf = (row: number, selected: string[]): number[] => {
      const hits = relevantIn(row).filter((name) => selected.includes(name)).length;
      return [hits / relevantIn(row).length, (selected.length - hits) / (selected.length || 1)];
    };
    const overRows = (selectedIn: (row: number) => string[]): Promise<number[]> =>
      averaged(range(test.rowCount), async (row) => ratesOf(row, selectedIn(row)));
    const [ours, seconds] = await timed(() =>
      averaged([1, 2], async (seed) => {
        const { rows } = await learn('invase', train, {
          label: 'outcome',
          seed,
          test,
        });
        return overRows((row) => String(rows[row].selected).split('; ').filter(Boolean));
      }),
    );
    const global = await overRows(() => ['x1', 'x2', 'x3', 'x4', 'x5', 'x6', 'x11']);
    return [
      { figure: 'True-positive rate on Syn4', paper: '0.998', met: ours[0] >= 0.9 },
      { figure: 'False-discovery rate', paper: '0.103', met: ours[1] <= 0.2 },
    ].map((claim, k) => ({
      ...claim,
      ours: ours[k],
      baseline: `one true set for all rows ${short(global[k])}`,
      preset: 'quick',
      seconds,
    }));
  },
};

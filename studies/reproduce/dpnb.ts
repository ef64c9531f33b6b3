import { readFileSync } from 'node:fs';
import type { OptionValues } from '../../src/common/options.ts';
import { gather } from '../../src/math/arrays.ts';
import { Random } from '../../src/math/random.ts';
import { mean, variance } from '../../src/math/statistics.ts';
import { eraseCells, gapRows, makeColumn, makeTable, type Table } from '../../src/table/table.ts';
import { imputeWith } from '../shared/experiments.ts';
import { paperRows } from '../shared/paper-data.ts';
import type { Study } from '../shared/suite.ts';
import { short, timed, type Claim } from './claims.ts';

const MASKS = 20;

/** The five continuous features, and the class "im" against the rest. */
function ecoli(): Table {
  // The UCI repository's own file has spaces between its cells, and a name before them.
  const path = process.env.LACUNA_ECOLI;
  const rows = path
    ? readFileSync(path, 'utf8')
        .trim()
        .split('\n')
        .map((line) =>
          line
            .trim()
            .split(/[,\s]+/)
            .slice(-8),
        )
    : paperRows('ecoli.csv');
  const classes = rows.map((row) => Number(row[7] === 'im'));
  return makeTable([
    ...[0, 1, 4, 5, 6].map((j) =>
      makeColumn(
        `x${j}`,
        rows.map((row) => Number(row[j])),
      ),
    ),
    makeColumn('class', classes, { type: 'binary', role: 'label', levels: ['other', 'im'] }),
  ]);
}

async function nrmse(
  truth: Table,
  rate: number,
  id: string,
  options: OptionValues,
): Promise<number> {
  const scores: number[] = [];
  for (let seed = 0; seed < MASKS; seed++) {
    const random = new Random('ecoli', seed);
    const hidden = truth.columns.map(({ missing, role }) =>
      missing.map(() => Number(role !== 'label' && random.uniform() < rate)),
    );
    const table = eraseCells(truth, hidden);
    const [fills] = await imputeWith(id, table, { draws: 1, seed, options });
    const wanted = table.columns.flatMap((column, j) => [
      ...gather(truth.columns[j].values, gapRows(column)),
    ]);
    const errors = fills.flatMap((values) => [...values]).map((fill, k) => (fill - wanted[k]) ** 2);
    scores.push(Math.sqrt(mean(errors) / variance(wanted)));
  }
  return mean(scores);
}

export const dpnb: Study = {
  id: 'dpnb',
  about: 'The NRMSE of the posterior mean on Ecoli. Target at 60% missing: under 0.85.',
  run: async () => {
    const truth = ecoli();
    const claims: Claim[] = [];
    for (const [rate, paper] of [
      [0.1, '0.616'],
      [0.6, '0.793'],
    ] as const) {
      const [ours, seconds] = await timed(() => nrmse(truth, rate, 'dpnb', { fills: 'mean' }));
      const baseline = `class means ${short(await nrmse(truth, rate, 'mean', { byLabel: true }))}`;
      const figure = `NRMSE on Ecoli, ${100 * rate}% missing`;
      claims.push({
        figure,
        paper,
        ours,
        baseline,
        preset: 'quick',
        seconds,
        met: rate > 0.5 ? ours < 0.85 : null,
      });
    }
    return claims;
  },
};

import type { OptionValues } from '../../src/common/options.ts';
import { range } from '../../src/math/arrays.ts';
import { mean } from '../../src/math/statistics.ts';
import type { Table } from '../../src/table/table.ts';
import { averaged, columnErrors, labelledCase, type Case } from '../shared/errors.ts';
import { example, imputeWith } from '../shared/experiments.ts';
import { paperTable } from '../shared/paper-data.ts';
import type { Study } from '../shared/suite.ts';
import { short, timed, type Claim } from './claims.ts';

/** In each, the label is the last column. */
const TABLES: [name: string, paper: string, masks: number, load: () => Table][] = [
  ['wine', '0.145', 5, () => example('wine').table],
  [
    'wireless',
    '0.118',
    2,
    () => paperTable('wireless.csv', { header: true }, (j) => (j < 7 ? 'real' : 'categorical')),
  ],
  [
    'hospital',
    '0.133',
    2,
    () =>
      paperTable('hospital.csv', { header: true }, (j) =>
        j === 7 || j === 8 ? 'real' : 'categorical',
      ),
  ],
];

async function armse(cases: Case[], options: OptionValues): Promise<number> {
  const [error] = await averaged(cases, async (each, seed) => {
    const [fills] = await imputeWith('ddgani', each.masked, { draws: 1, seed, options });
    return [mean(columnErrors(each, fills).slice(0, -1))];
  });
  return error;
}

export const ddgani: Study = {
  id: 'ddgani',
  about:
    'ARMSE at 20% MCAR. Targets: at most 0.16 on wine, and below the pre-fill on two tables of three.',
  run: async () => {
    const tables = TABLES.map(([name, paper, masks, load]) => ({
      name,
      paper,
      cases: range(masks).map((seed) => labelledCase(load(), 0.2, seed)),
    }));
    const claims: Claim[] = [];
    let wins = 0;
    for (const { name, paper, cases } of tables) {
      const [ours, seconds] = await timed(() => armse(cases, {}));
      const preFill = await armse(cases, { diffusion: false });
      wins += Number(ours < preFill);
      const met = name === 'wine' ? ours <= 0.16 : null;
      claims.push({
        figure: `ARMSE on ${name}`,
        paper,
        ours,
        baseline: `pre-fill ${short(preFill)}`,
        preset: 'quick',
        seconds,
        met,
      });
    }
    const { cases } = tables[2];
    const [ours, seconds] = await timed(() => armse(cases, { dependencies: false }));
    claims.push({
      ...claims[2],
      figure: 'There without the dependency plugin',
      paper: 'none',
      ours,
      seconds,
    });
    return [
      ...claims,
      {
        figure: 'Tables on which it beats its pre-fill',
        paper: 'none',
        ours: wins,
        baseline: 'of 3',
        preset: 'quick',
        seconds: 0,
        met: wins >= 2,
      },
    ];
  },
};

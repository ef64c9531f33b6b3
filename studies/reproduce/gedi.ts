import type { OptionValues } from '../../src/common/options.ts';
import { mean } from '../../src/math/statistics.ts';
import { averaged, columnErrors, mcarCase } from '../shared/errors.ts';
import { imputeWith } from '../shared/experiments.ts';
import { paperTable } from '../shared/paper-data.ts';
import type { Study } from '../shared/suite.ts';
import { short, timed, type Claim } from './claims.ts';

const VARIANTS = [
  ['Error on banknote', '0.137', 'both'],
  ['Transformer only', '0.143', 'transformer'],
  ['Graph only', '0.169', 'graph'],
];

export const gedi: Study = {
  id: 'gedi',
  about:
    "RMSE over each column's range on banknote, averaged over MCAR rates of 10% to 50%. Target: at most 0.16.",
  run: async () => {
    const truth = paperTable('banknote.csv', { header: false }, (j) => (j < 4 ? 'real' : null));
    const cases = [0.1, 0.2, 0.3, 0.4, 0.5].map((rate, seed) => mcarCase(truth, rate, seed));
    const error = (id: string, options: OptionValues = {}): Promise<number[]> =>
      averaged(cases, async (each, seed) => [
        mean(
          columnErrors(each, (await imputeWith(id, each.masked, { draws: 1, seed, options }))[0]),
        ),
      ]);
    const baseline = `mean ${short((await error('mean'))[0])}`;
    const claims: Claim[] = [];
    for (const [figure, paper, parts] of VARIANTS) {
      const [[ours], seconds] = await timed(() => error('gedi', { parts }));
      claims.push({
        figure,
        paper,
        ours,
        baseline,
        preset: 'quick',
        seconds,
        met: parts === 'both' ? ours <= 0.16 : null,
      });
    }
    return claims;
  },
};

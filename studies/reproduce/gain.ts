import type { OptionValues } from '../../src/common/options.ts';
import { range } from '../../src/math/arrays.ts';
import { averaged, errorsIn, mcarCase, rangeOf, rootMeanSquare } from '../shared/errors.ts';
import { imputeWith } from '../shared/experiments.ts';
import { paperTable } from '../shared/paper-data.ts';
import type { Study } from '../shared/suite.ts';
import { short, timed, type Claim } from './claims.ts';

const VARIANTS: [string, string, OptionValues][] = [
  ['RMSE on Spam', '0.0513', {}],
  ['Without the adversarial loss', '0.0676', { adversarial: false }],
  ['Without the hint', '0.0582', { hint: false }],
];

export const gain: Study = {
  id: 'gain',
  about: 'RMSE on Spam at 20% MCAR, scaled to [0, 1]. Target: below column means.',
  run: async () => {
    const truth = paperTable('spam.csv', { header: true });
    const cases = range(3).map((seed) => mcarCase(truth, 0.2, seed));
    const rmse = (id: string, options: OptionValues = {}): Promise<number[]> =>
      averaged(cases, async (each, seed) => {
        const [fills] = await imputeWith(id, each.masked, { draws: 1, seed, options });
        return [rootMeanSquare(errorsIn(each, fills, rangeOf).flat())];
      });
    const [means] = await rmse('mean');
    const claims: Claim[] = [];
    for (const [figure, paper, options] of VARIANTS) {
      const [[ours], seconds] = await timed(() => rmse('gain', options));
      const met = claims.length === 0 ? ours < means : null;
      claims.push({
        figure,
        paper,
        ours,
        baseline: `mean ${short(means)}`,
        preset: 'quick',
        seconds,
        met,
      });
    }
    return claims;
  },
};

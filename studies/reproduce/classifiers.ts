import { range } from '../../src/math/arrays.ts';
import { averaged } from '../shared/errors.ts';
import { example } from '../shared/experiments.ts';
import { learn, summarised } from '../shared/learning.ts';
import type { Study } from '../shared/suite.ts';
import { short, timed, type Claim } from './claims.ts';

export const classifiers: Study = {
  id: 'classifiers',
  about:
    'Cross-validated accuracy on wine with 60% hidden. Target: 0.83 for dpnb, over three masks.',
  run: async () => {
    const { table } = example('wine');
    const claims: Claim[] = [];
    for (const id of ['dpnb', 'gedi', 'p-vae', 'p-bigan']) {
      const isPapers = id === 'dpnb';
      const [[ours, baseline], seconds] = await timed(() =>
        averaged(range(isPapers ? 3 : 1), async (seed) =>
          summarised(
            await learn(id, table, {
              label: 'class',
              rate: 0.6,
              seed,
              options: isPapers ? { folds: 10 } : {},
            }),
            'accuracy',
          ),
        ),
      );
      claims.push({
        figure: `Accuracy of ${id}`,
        paper: isPapers ? '0.875' : 'not on this table',
        ours,
        baseline: `mice-cart, then a forest ${short(baseline)}`,
        preset: isPapers ? 'quick, ten folds' : 'quick',
        seconds,
        met: isPapers ? ours >= 0.83 : null,
      });
    }
    return claims;
  },
};

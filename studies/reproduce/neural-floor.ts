import { scaleOf } from '../../src/math/statistics.ts';
import { errorsIn, mcarCase, meanOfDraws, rootMeanSquare } from '../shared/errors.ts';
import { imputeWith, numbersOf } from '../shared/experiments.ts';
import type { Study } from '../shared/suite.ts';
import { short, timed, type Claim } from './claims.ts';

const IDS = [
  'gain',
  'midas',
  'hi-vae',
  'u-vae',
  'miwae',
  'missvae',
  'misssvae',
  'missiwae',
  'misssiwae',
  'demissvae',
];

export const neuralFloor: Study = {
  id: 'neural-floor',
  about:
    "The RMSE of the mean of five draws on breast-cancer-diagnostic at 20% MCAR. Target: 20% below mean fill's.",
  run: async () => {
    const study = mcarCase(numbersOf('breast-cancer-diagnostic'), 0.2, 1);
    const rmse = async (id: string): Promise<number> => {
      const fills = meanOfDraws(await imputeWith(id, study.masked, { draws: 5, seed: 1 }));
      return rootMeanSquare(errorsIn(study, fills, ({ values }) => scaleOf(values).spread).flat());
    };
    const means = await rmse('mean');
    const claims: Claim[] = [];
    for (const id of IDS) {
      const [ours, seconds] = await timed(() => rmse(id));
      claims.push({
        figure: `RMSE, ${id}`,
        paper: 'none',
        ours,
        baseline: `mean ${short(means)}`,
        preset: 'quick',
        seconds,
        met: ours <= 0.8 * means,
      });
    }
    return claims;
  },
};

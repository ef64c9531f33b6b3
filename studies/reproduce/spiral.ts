import { choiceOf, SPIRAL_EXPERIMENT } from '../../src/experiment/experiment.ts';
import { summarise, type Summary } from '../../src/experiment/summary.ts';
import { mean } from '../../src/math/statistics.ts';
import { runSpiral } from '../shared/experiments.ts';
import type { Row, Study } from '../shared/suite.ts';

const IDS = ['mice-cart', 'sample', 'loess', 'mice-norm-predict', 'mean'];

async function rowsFor(mask: string): Promise<Row[]> {
  const summaries: Summary[] = [];
  for (let seed = 1; seed <= 5; seed++) {
    const settings = {
      seed,
      methods: IDS.map(choiceOf),
      mask: { id: mask, options: { rate: 0.3 } },
    };
    summaries.push(...summarise((await runSpiral({ ...SPIRAL_EXPERIMENT, ...settings })).outcomes));
  }
  const rows = ['truth', ...IDS].map((method) => {
    const own = summaries.filter(({ id }) => id === method);
    return {
      mask,
      method,
      iScore: mean(own.map(({ iScore }) => iScore ?? NaN)),
      rmse: mean(own.map(({ rmse }) => rmse ?? 0)),
    };
  });
  const [, cart, sample, loess] = rows;
  const met =
    cart.iScore > sample.iScore &&
    sample.iScore > loess.iScore &&
    loess.rmse < Math.min(cart.rmse, sample.rmse);
  return rows.map((row) => ([cart, sample, loess].includes(row) ? { ...row, met } : row));
}

export const spiral: Study = {
  id: 'spiral',
  about:
    'Means over five seeds. The I-Score should order mice-cart > sample > loess, and RMSE prefer loess.',
  run: async () => [...(await rowsFor('mcar')), ...(await rowsFor('spiral'))],
};

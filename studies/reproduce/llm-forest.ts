import { range } from '../../src/math/arrays.ts';
import { Random } from '../../src/math/random.ts';
import { mean } from '../../src/math/statistics.ts';
import { selectRows } from '../../src/table/table.ts';
import { averaged, errorsIn, mcarCase, rangeOf } from '../shared/errors.ts';
import { imputeWith, numbersOf } from '../shared/experiments.ts';
import type { Study } from '../shared/suite.ts';
import { short, timed } from './claims.ts';

export const llmForest: Study = {
  id: 'llm-forest',
  about:
    'MAE of the model-free variant on concrete at 40% MCAR, scaled to [0, 1]. Target: 10% below mean fill.',
  run: async () => {
    const inputs = numbersOf('concrete', 8);
    const cases = range(5).map((seed) =>
      mcarCase(
        selectRows(inputs, new Random('split', seed).sample(range(inputs.rowCount), 824)),
        0.4,
        seed,
      ),
    );
    const mae = (id: string): Promise<number[]> =>
      averaged(cases, async (each, seed) => {
        const [fills] = await imputeWith(id, each.masked, { draws: 1, seed });
        return [mean(errorsIn(each, fills, rangeOf).flat().map(Math.abs))];
      });
    const [[ours], seconds] = await timed(() => mae('llm-forest'));
    const [means] = await mae('mean');
    return [
      {
        figure: 'MAE on concrete, model-free',
        paper: '0.136 (0.104 with GPT-4o)',
        ours,
        baseline: `mean ${short(means)}`,
        preset: 'quick',
        seconds,
        met: ours <= 0.9 * means,
      },
    ];
  },
};

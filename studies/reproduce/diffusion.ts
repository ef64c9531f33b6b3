import { choiceOf, SPIRAL_EXPERIMENT } from '../../src/experiment/experiment.ts';
import { range } from '../../src/math/arrays.ts';
import { mean } from '../../src/math/statistics.ts';
import type { MethodChoice } from '../../src/models/method.ts';
import { spiralCurve } from '../../src/table/spiral.ts';
import { completedValues, type Fills, type Table } from '../../src/table/table.ts';
import { runSpiral } from '../shared/experiments.ts';
import type { Row, Study } from '../shared/suite.ts';

const CURVE = range(1001).flatMap((i) => {
  const [x, y] = spiralCurve(i / 1000);
  return [
    [x, y],
    [-x, -y],
  ];
});

/** The share of the imputed rows that lie within 0.1 of the noiseless curve. */
function shareOnCurve({ columns, rowCount }: Table, fills: Fills): number {
  const [x, y] = columns.map((column, j) => completedValues(column, fills[j]));
  const imputed = range(rowCount).filter((row) => columns.some(({ missing }) => missing[row]));
  return mean(
    imputed.map((row) =>
      Number(CURVE.some(([a, b]) => (a - x[row]) ** 2 + (b - y[row]) ** 2 < 0.01)),
    ),
  );
}

async function measure(name: string, choice: MethodChoice, seeds: number): Promise<Row> {
  const shares: number[] = [];
  const seconds: number[] = [];
  for (let seed = 1; seed <= seeds; seed++) {
    const { run, outcomes } = await runSpiral({
      ...SPIRAL_EXPERIMENT,
      seed,
      methods: [choice],
      engine: 'wasm',
    });
    const result = outcomes.at(-1)?.result;
    shares.push(mean(result?.draws.map((fills) => shareOnCurve(run.masked.table, fills)) ?? []));
    seconds.push(result?.seconds ?? NaN);
  }
  return {
    name,
    seeds,
    onCurve: mean(shares),
    worstSeed: Math.min(...shares),
    seconds: mean(seconds),
  };
}

export const diffusion: Study = {
  id: 'diffusion',
  about:
    'The share of imputed spiral rows within 0.1 of the curve, on WASM. Target for the quick preset: 0.8.',
  run: async () => {
    const base = choiceOf('diffusion');
    const quick = await measure('diffusion, quick', base, 5);
    return [
      { ...quick, met: Number(quick.worstSeed) >= 0.8 },
      await measure(
        'diffusion, SDE',
        { ...base, options: { sampler: 'sde', samplerSteps: 100 } },
        1,
      ),
      await measure(
        'diffusion, no periodic features',
        { ...base, options: { periodic: false } },
        1,
      ),
      await measure('diffusion, paper', { ...base, preset: 'paper' }, 1),
      await measure('mice-cart', choiceOf('mice-cart'), 5),
      await measure('sample', choiceOf('sample'), 5),
    ];
  },
};

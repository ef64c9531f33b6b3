import { expect, test } from 'vitest';
import { nextTurn } from '../../src/common/turns.ts';
import { choiceOf, SPIRAL_EXPERIMENT } from '../../src/experiment/experiment.ts';
import { summarise } from '../../src/experiment/summary.ts';
import { runJob } from '../../src/jobs/jobs.ts';
import { applyMask } from '../../src/masks/apply-mask.ts';
import { Random } from '../../src/math/random.ts';
import { runExperiment } from '../../src/running/compare.ts';
import { companionsOf } from '../../src/scores/i-score/energy-column.ts';
import { energyIScore } from '../../src/scores/i-score/energy-i-score.ts';
import { makeColumn, makeTable } from '../../src/table/table.ts';
import { near } from '../masks/support.ts';
import { tableOf } from '../support/tables.ts';

const x = new Random(1).normals(400);
const truth = makeTable([
  makeColumn('x', x),
  makeColumn(
    'y',
    x.map((each, k) => each + 0.3 * Math.sin(k * k)),
  ),
]);
const experiment = {
  ...SPIRAL_EXPERIMENT,
  draws: 1,
  methods: ['mice-norm', 'mice-norm-predict', 'sample'].map(choiceOf),
  score: { options: { intervals: 'none', energy: true }, blocks: [] },
};
const run = { experiment, truth, masked: applyMask(truth, experiment.mask, 1) };

test('honest draws beat the conditional mean, which beats draws that ignore the row', async () => {
  const scores = summarise(await runExperiment(run, { execute: runJob })).map(
    ({ energyIScore: score }) => score,
  );
  // The CRPS of exact normal draws is σ/√π.
  expect(scores).toEqual([
    null,
    near(-0.21 / Math.sqrt(Math.PI), 0.02),
    near(-0.185, 0.025),
    near(-1 / Math.sqrt(Math.PI), 0.05),
  ]);
});

test('it arrives a column at a time, and Stop keeps what is there', async () => {
  const stopper = new AbortController();
  let queue = Promise.resolve();
  const execute = (...task) =>
    (queue = queue
      .catch(() => {})
      .then(nextTurn)
      .then(() => runJob(...task)));
  const onUpdate = ({ energyColumns }) => energyColumns?.length === 1 && stopper.abort();
  const [, outcome] = await runExperiment(
    { ...run, experiment: { ...experiment, methods: [choiceOf('sample')] } },
    { execute, onUpdate, signal: stopper.signal },
  );
  expect([outcome.stage, outcome.energyColumns.length]).toEqual(['stopped', 1]);
});

test('columns weigh p(1 − p), and one that was skipped is not in the denominator', () => {
  expect(
    energyIScore([
      { weight: 0.25, score: 1 },
      { weight: 0.09, score: null },
      { weight: 0.125, score: 4 },
    ]),
  ).toBe(-2);
});

test('its companions are complete where the column is observed, or else overlap it most', () => {
  const table = tableOf({
    a: [1.5, 2, null, 4],
    b: [1.5, 2, null, 4],
    c: [null, 2.5, 3, 4],
    d: [null, null, 3.5, 4],
  });
  expect([
    companionsOf(table, 0),
    companionsOf(makeTable(table.columns.toSpliced(1, 1)), 0),
  ]).toEqual([[1], [1]]);
});

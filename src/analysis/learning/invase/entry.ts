import { real, toggle, whole } from '../../../common/option-kinds.ts';
import type { ValuesOf } from '../../../common/options.ts';
import { trainingOptions, UNLIMITED } from '../../../models/neural/options.ts';
import { EXPLORATION, IMPUTER } from '../preparing.ts';
import { defineTask } from '../task.ts';

const OPTIONS = {
  price: real(
    'Price λ',
    0.1,
    [0, 100],
    'What selecting every column costs. A higher price selects fewer.',
  ),
  imputer: IMPUTER,
  width: whole(
    'Width',
    32,
    [2, 1024],
    "The selector's hidden units. The two classifiers have twice as many.",
  ),
  batchNorm: toggle('Batch normalisation', false, 'In the two classifiers.'),
  weightPenalty: real('Weight penalty', 0.0001, [0, 1], 'On the squares of the weights.'),
  warmUp: real(
    'Warm-up',
    0.25,
    [0, 0.9],
    'The share of the steps in which the selector waits, while the predictor learns from random subsets.',
  ),
  exploration: { ...EXPLORATION, default: 2 },
  ...trainingOptions({ steps: 5000, maxEpochs: 300, batch: 256, learningRate: 0.003 }),
};
export type InvaseOptions = ValuesOf<typeof OPTIONS>;

export const invase = defineTask({
  id: 'invase',
  question: 'explain',
  summary:
    'For each row, selects the fewest columns that predict its label as well as all of them do.',
  paper:
    'Yoon, Jordon and van der Schaar (2019), INVASE: Instance-wise variable selection using neural networks',
  cautions: [
    'A selection is no causal claim. The selector sees every column, so one that it leaves out may still have guided it.',
  ],
  label: 'classes',
  leastRows: 30,
  takesTest: true,
  options: OPTIONS,
  paperPreset: {
    width: 100,
    batchNorm: true,
    weightPenalty: 0.001,
    warmUp: 0,
    exploration: 0,
    steps: 10_000,
    maxEpochs: UNLIMITED,
    batch: 1000,
    learningRate: 0.0001,
  },
  load: async () => (await import('./invase.ts')).selectColumns,
});

import { real, text, whole } from '../../common/option-kinds.ts';
import type { ValuesOf } from '../../common/options.ts';
import { UNLIMITED } from '../../models/neural/options.ts';
import { EXPLORATION } from '../options.ts';

export const ASAC_OPTIONS = {
  costs: text(
    'Costs',
    'Of measuring each column, such as "scan=5; pulse=0.5". One that is left out costs 1.',
  ),
  price: real(
    'Price λ',
    0.03,
    [0, 100],
    "What one unit of cost is worth, as a share of the label's variance or in nats.",
  ),
  prices: whole(
    'Prices tried',
    3,
    [1, 12],
    'Policies are trained at prices in the ratio 1, 3, 5 …, with yours in the middle.',
  ),
  classCosts: text(
    'Costs by class',
    'Factors on the costs where the label has some class, such as "sick=0.1".',
  ),
  delays: text('Delays', 'In a series, the steps until a measurement arrives, such as "scan=2".'),
  length: whole('Length', 10, [1, 200], 'In a series, the steps of a training sequence.'),
  rounds: whole('Rounds', 2, [1, 20], 'In a plain table, how often more columns may be asked for.'),
  width: whole('LSTM units', 16, [1, 256], 'In the selector, and in the predictor.'),
  rollOuts: whole(
    'Roll-outs',
    4,
    [1, 64],
    "Of each sequence. The others' mean is each one's baseline.",
  ),
  exploration: EXPLORATION,
  warmUp: whole(
    'Warm-up steps',
    900,
    [0, 100_000],
    'The predictor first learns from random measurements.',
  ),
  steps: whole('Training steps', 1200, [1, UNLIMITED], 'At each price.'),
  batch: whole('Batch', 32, [1, 100_000], 'The sequences in each step.'),
  learningRate: real('Learning rate', 0.01, [0.000001, 10], "The optimiser's step size."),
};
export type AsacOptions = ValuesOf<typeof ASAC_OPTIONS>;

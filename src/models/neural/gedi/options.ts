import { oneOf, real, whole } from '../../../common/option-kinds.ts';
import type { ValuesOf } from '../../../common/options.ts';
import { COSINE, trainingOptions, UNLIMITED } from '../options.ts';

export const GEDI_OPTIONS = {
  parts: oneOf(
    'Parts',
    ['both', 'transformer', 'graph'],
    'The Transformer over columns and the graph over rows, or one of them alone.',
  ),
  training: oneOf(
    'With a label',
    ['meta', 'equal', 'label-only', 'two-step'],
    "Learn each column's weight, weigh all alike, train on the label alone, or impute first and classify after.",
  ),
  threshold: real(
    'Edge threshold ε',
    0.8,
    [0, 1],
    'Rows are linked where their cosine similarity is above this.',
  ),
  width: whole(
    'Width',
    16,
    [4, 256],
    'The size of a token. It is rounded up to a multiple of the heads.',
  ),
  heads: whole('Heads', 2, [1, 16], 'The heads of attention.'),
  folds: whole('Folds', 2, [2, 10], 'The folds of each look-ahead that moves the column weights.'),
  weightRate: real(
    'Rate of the weights',
    0.02,
    [0, 1],
    "The step size of the column weights' optimiser.",
  ),
  ...trainingOptions({ steps: 2500, maxEpochs: UNLIMITED, batch: 128, learningRate: 0.01 }),
  cosine: COSINE,
};

export type GediOptions = ValuesOf<typeof GEDI_OPTIONS>;

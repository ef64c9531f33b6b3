import { oneOf, real, whole } from '../../../common/option-kinds.ts';
import type { ValuesOf } from '../../../common/options.ts';
import { COSINE, FILLS, trainingOptions } from '../../neural/options.ts';
import { windowOption } from '../options.ts';

export const M_RNN_OPTIONS = {
  fills: FILLS,
  window: windowOption(12),
  parts: oneOf(
    'Parts',
    ['both', 'interpolation', 'imputation'],
    "Each stream's own neighbours in time, the other streams at the same time, or both.",
  ),
  dropout: real(
    'Dropout',
    0.1,
    [0, 0.9],
    'The share of the cross-stream units that each pass drops. It is the only source of spread.',
  ),
  stateSize: whole('GRU units', 4, [1, 64], "The state of each stream's GRU, in each direction."),
  width: whole(
    'Units per stream',
    8,
    [1, 64],
    'The hidden units of the cross-stream block. With one, a cell has only two possible draws.',
  ),
  ...trainingOptions({ steps: 6000, maxEpochs: 500, batch: 64, learningRate: 0.02 }),
  cosine: COSINE,
};

export type MRnnOptions = ValuesOf<typeof M_RNN_OPTIONS>;

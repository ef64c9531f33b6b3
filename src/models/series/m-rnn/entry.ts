import { oneOf, real, whole } from '../../../common/option-kinds.ts';
import type { ValuesOf } from '../../../common/options.ts';
import { defineMethod } from '../../method.ts';
import { COSINE, FILLS, trainingOptions, UNLIMITED } from '../../neural/options.ts';
import { SERIES_ENTRY, windowOption } from '../options.ts';

const OPTIONS = {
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
  ...trainingOptions({ steps: 1200, maxEpochs: 500, batch: 64, learningRate: 0.02 }),
  cosine: COSINE,
};

export type MRnnOptions = ValuesOf<typeof OPTIONS>;

export const mRnn = defineMethod({
  ...SERIES_ENTRY,
  id: 'm-rnn',
  summary:
    'Reads each stream forwards and backwards, then across streams. It takes irregular times; its draws are narrow.',
  paper:
    'Yoon, Zame and van der Schaar (2018), Estimating missing data in temporal data streams using multi-directional recurrent neural networks',
  draws: true,
  options: OPTIONS,
  paperPreset: {
    window: 48,
    width: 1,
    steps: 2000,
    maxEpochs: UNLIMITED,
    learningRate: 0.01,
    cosine: false,
  },
  load: async () => (await import('./m-rnn.ts')).imputeMRnn,
});

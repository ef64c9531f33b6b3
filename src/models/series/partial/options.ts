import { oneOf, real, toggle, whole } from '../../../common/option-kinds.ts';
import type { OptionValues, ValuesOf } from '../../../common/options.ts';
import { findKeys } from '../../../table/series/keys.ts';
import type { Table } from '../../../table/table.ts';
import { COSINE, trainingOptions } from '../../neural/options.ts';
import { SERIES_FILLS, windowOption } from '../options.ts';

export const FRAME_OPTIONS = {
  fills: SERIES_FILLS,
  form: oneOf(
    'Form',
    ['auto', 'series', 'table'],
    'Continuous time, or plain rows. Auto takes the series form if the table has a time column.',
  ),
  window: windowOption(32),
  maskChannels: toggle(
    'Mask channels',
    true,
    'Also tells the encoder where the observations are, since an observed zero looks like a gap. It is our addition.',
  ),
  flow: toggle(
    'Flow',
    true,
    'Two autoregressive flow layers make the posterior more flexible than a Gaussian.',
  ),
  latent: whole('Latent size', 8, [1, 256], 'The dimensions of the code z.'),
  positions: whole('Positions', 32, [4, 256], 'Where the continuous convolution is read.'),
  knots: whole('Knots', 5, [2, 32], 'The knots of each piecewise linear filter.'),
  references: whole(
    'References',
    64,
    [8, 512],
    "The decoder's points, between which it smooths. It is rounded up to a multiple of 4.",
  ),
  width: whole(
    'Width',
    16,
    [4, 256],
    'The channels of the convolutions. Dense layers have four times as many units.',
  ),
  ...trainingOptions({ steps: 10_000, maxEpochs: 1000, batch: 32, learningRate: 0.004 }),
  cosine: COSINE,
};

export const VAE_OPTIONS = {
  ...FRAME_OPTIONS,
  samples: whole(
    'Samples K',
    3,
    [1, 64],
    'The codes drawn for each case in the importance-weighted bound.',
  ),
  noise: real(
    'Noise σ',
    0.2,
    [0.001, 10],
    'The spread of an observation around the decoded value, on the scale from −1 to 1.',
  ),
};

export const GAN_OPTIONS = {
  ...FRAME_OPTIONS,
  ...trainingOptions({ steps: 4500, maxEpochs: 1000, batch: 32, learningRate: 0.002 }),
  reconstruction: real('Weight λ', 1, [0, 1000], 'The weight of reconstructing the observations.'),
};

export type FrameOptions = ValuesOf<typeof FRAME_OPTIONS>;
export type PVaeOptions = ValuesOf<typeof VAE_OPTIONS>;
export type PBiGanOptions = ValuesOf<typeof GAN_OPTIONS>;

export function takesAsTable(table: Table, { form = 'auto' }: OptionValues): boolean {
  return form === 'table' || (form === 'auto' && findKeys(table).time === null);
}

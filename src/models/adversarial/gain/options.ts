import { oneOf, real, toggle, whole } from '../../../common/option-kinds.ts';
import type { ValuesOf } from '../../../common/options.ts';
import { trainingOptions, UNLIMITED } from '../../neural/options.ts';

export const GAIN_OPTIONS = {
  variant: oneOf(
    'Variant',
    ['code', 'paper'],
    "The authors' program, or their text. They differ in the hint, the losses, the noise and the layers.",
  ),
  alpha: real(
    'Weight α',
    100,
    [0, 10_000],
    'The weight of reconstructing the observed cells. Zero removes that loss.',
  ),
  tuneAlpha: toggle(
    'Choose α',
    false,
    'Tries 0.1, 0.5, 1, 2 and 10 on held-out observed cells, and ignores the weight above.',
  ),
  adversarial: toggle('Adversarial loss', true, 'Without it the generator is a plain autoencoder.'),
  hint: toggle(
    'Hint',
    true,
    'Tells the discriminator most of the mask. Without it the best generator is not unique.',
  ),
  width: whole(
    'Most units',
    128,
    [4, 5000],
    'Hidden layers are as wide as the encoded table, but at least 16 and at most this.',
  ),
  ...trainingOptions({ steps: 2000, maxEpochs: UNLIMITED, batch: 128, learningRate: 0.001 }),
};

export type GainOptions = ValuesOf<typeof GAIN_OPTIONS>;

import { oneOf, toggle, whole } from '../../../common/option-kinds.ts';
import type { ValuesOf } from '../../../common/options.ts';
import { COSINE, FILLS, trainingOptions, UNLIMITED } from '../../neural/options.ts';

export const HI_VAE_OPTIONS = {
  fills: FILLS,
  components: whole(
    'Clusters',
    10,
    [1, 100],
    'The components of the prior. With 1 it is a single Gaussian, and the model cannot bend.',
  ),
  encoder: oneOf(
    'Encoder',
    ['joint', 'product'],
    'One layer over the zero-filled row, or a product of Gaussians, one from each observed cell.',
  ),
  cap: toggle(
    'Cap positive fills',
    true,
    "Keeps them at or below the column's largest value. Over many zeros, a log-normal has an absurd tail.",
  ),
  latent: whole('Latent size', 20, [1, 128], 'The dimensions of the code z.'),
  slice: whole(
    'Slice size',
    5,
    [1, 64],
    "The dimensions of each column's own part of the shared layer.",
  ),
  largestCount: whole(
    'Largest count',
    50,
    [0, UNLIMITED],
    'A column of whole numbers that go higher is modelled as positive, since a Poisson would be far too narrow.',
  ),
  ...trainingOptions({ steps: 8000, maxEpochs: 2000, batch: 512, learningRate: 0.01 }),
  cosine: COSINE,
};

export type HiVaeOptions = ValuesOf<typeof HI_VAE_OPTIONS>;

import { oneOf, real, toggle, whole } from '../../../common/option-kinds.ts';
import type { ValuesOf } from '../../../common/options.ts';
import { COSINE, FILLS, trainingOptions } from '../../neural/options.ts';

export const U_VAE_OPTIONS = {
  fills: FILLS,
  head: oneOf(
    'Decoder',
    ['spline', 'squared'],
    'A quantile spline trained by CRPS, or a single value trained by squared error.',
  ),
  decoderSeesContext: toggle(
    'Decoder sees the context',
    false,
    "Gives it the kept cells beside z, as the paper's text does. The authors' program does not.",
  ),
  learnPriorVariance: toggle("Learn the prior's variance", false, 'Otherwise it is fixed at 0.1.'),
  beta: real(
    'Weight β',
    0.1,
    [0, 100],
    'The weight of the divergence between posterior and prior.',
  ),
  latent: whole('Latent size', 16, [1, 256], 'The dimensions of the code z.'),
  width: whole(
    'Least width',
    32,
    [1, 1024],
    'The two latent networks are as wide as the encoded table, but at least this and at most 1,024.',
  ),
  ...trainingOptions({ steps: 5000, maxEpochs: 1000, batch: 256, learningRate: 0.005 }),
  cosine: COSINE,
};

export type UVaeOptions = ValuesOf<typeof U_VAE_OPTIONS>;

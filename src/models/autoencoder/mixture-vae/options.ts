import { oneOf, real, whole } from '../../../common/option-kinds.ts';
import type { ValuesOf } from '../../../common/options.ts';
import { COSINE, FILLS, trainingOptions } from '../../neural/options.ts';

export const FAMILY_OPTIONS = {
  fills: FILLS,
  particles: whole(
    'Particles',
    200,
    [1, 5000],
    'The codes z drawn for each row, from which its fills are resampled.',
  ),
  testShare: real(
    'Test share',
    0,
    [0, 0.5],
    'The share of rows that training leaves out, to report their log-likelihood.',
  ),
  latent: whole(
    'Latent size',
    8,
    [1, 64],
    'The dimensions of the code z, but no more than the table has columns.',
  ),
  blocks: whole('Blocks', 1, [0, 8], 'The residual blocks in each network.'),
  width: whole('Width', 64, [4, 1024], 'The units in each layer.'),
  ...trainingOptions({ steps: 7000, maxEpochs: 200, batch: 64, learningRate: 0.003 }),
  cosine: COSINE,
  clip: real(
    'Gradient limit',
    10,
    [0.001, 1_000_000],
    'A longer gradient is scaled down to this length.',
  ),
};

export const SAMPLES = whole(
  'Samples S',
  5,
  [1, 100],
  'The codes drawn for each row in a training step. Stratified sampling rounds it up to a multiple of K.',
);

export const MIXTURE_OPTIONS = {
  components: whole(
    'Components K',
    5,
    [1, 50],
    'The Gaussians in the posterior. With 1, this is the plain MVAE or MIWAE.',
  ),
  samples: SAMPLES,
  ...FAMILY_OPTIONS,
};

export const DEMISS_OPTIONS = {
  components: whole('Completions K', 5, [1, 50], 'The stored fillings of each row.'),
  rounds: whole(
    'LAIR rounds',
    1,
    [1, 100],
    'How often the stored fillings are refreshed before each step.',
  ),
  priorDraws: whole(
    'Prior draws R',
    1,
    [0, 50],
    'The proposals from the prior in each round, which let a filling jump to another mode.',
  ),
  objectives: oneOf(
    'Objectives',
    ['split', 'observed', 'completed'],
    'The decoder learns from observed cells and the encoder from completed rows; or both from one of these.',
  ),
  ...FAMILY_OPTIONS,
};

export type FamilyOptions = ValuesOf<typeof FAMILY_OPTIONS>;
export type MixtureOptions = ValuesOf<typeof MIXTURE_OPTIONS>;
export type DemissOptions = ValuesOf<typeof DEMISS_OPTIONS>;

/** How a bound draws from the posterior, and whether the logarithm stands outside the average. */
export interface Bound {
  sampling: 'ancestral' | 'stratified';
  importanceWeighted: boolean;
}

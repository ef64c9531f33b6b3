import { defineMethod, type Method } from '../../method.ts';
import { NEURAL_ENTRY, UNLIMITED } from '../../neural/options.ts';
import { DEMISS_OPTIONS, FAMILY_OPTIONS, MIXTURE_OPTIONS, SAMPLES, type Bound } from './options.ts';

const SHARED = {
  ...NEURAL_ENTRY,
  family: 'autoencoder',
  paper:
    'Simkus and Gutmann (2024), Improving variational autoencoder estimation from incomplete data with mixture variational families',
  draws: true,
} as const;

/** The paper's settings for its tables from the UCI repository. */
const PAPER = {
  latent: 16,
  blocks: 2,
  width: 256,
  steps: 200_000,
  maxEpochs: UNLIMITED,
  batch: 512,
  learningRate: 0.001,
};

function mixtureVae(id: string, bound: Bound, summary: string): Method {
  return defineMethod({
    ...SHARED,
    id,
    summary,
    options: MIXTURE_OPTIONS,
    paperPreset: PAPER,
    load: async () => (await import('./mixture-vae.ts')).mixtureImputer(bound),
  });
}

export const miwae = defineMethod({
  ...SHARED,
  id: 'miwae',
  summary:
    'A deep density model of the rows, trained on an importance-weighted bound with one Gaussian as its posterior.',
  paper: 'Mattei and Frellsen (2019), MIWAE, as set up by Simkus and Gutmann (2024)',
  options: { samples: SAMPLES, ...FAMILY_OPTIONS },
  paperPreset: PAPER,
  load: async () => {
    const impute = (await import('./mixture-vae.ts')).mixtureImputer({
      sampling: 'stratified',
      importanceWeighted: true,
    });
    return (table, options, context) => impute(table, { ...options, components: 1 }, context);
  },
});

export const missVae = mixtureVae(
  'missvae',
  { sampling: 'ancestral', importanceWeighted: false },
  'A VAE whose posterior is a mixture, for gaps with several plausible answers.',
);

export const missSVae = mixtureVae(
  'misssvae',
  { sampling: 'stratified', importanceWeighted: false },
  'As missvae, but each step samples every part of the mixture.',
);

export const missIwae = mixtureVae(
  'missiwae',
  { sampling: 'ancestral', importanceWeighted: true },
  'As miwae, but with a mixture as its posterior, for gaps with several plausible answers.',
);

export const missSIwae = mixtureVae(
  'misssiwae',
  { sampling: 'stratified', importanceWeighted: true },
  'As missiwae, but each step samples every part of the mixture. The best of its family in the paper.',
);

export const deMissVae = defineMethod({
  ...SHARED,
  id: 'demissvae',
  summary:
    'A VAE that keeps several fillings of each row while it trains, and improves them as it goes.',
  options: DEMISS_OPTIONS,
  paperPreset: { ...PAPER, rounds: 10, clip: 1 },
  load: async () => (await import('./demiss-vae.ts')).imputeDemiss,
});

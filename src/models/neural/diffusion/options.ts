import type { OptionSpecs, ValuesOf } from '../../../common/options.ts';

export const DIFFUSION_OPTIONS = {
  sampler: {
    kind: 'choice',
    label: 'Sampler',
    help: 'Heun and Euler follow the ODE. The SDE adds fresh noise at every step.',
    choices: ['heun', 'euler', 'sde'],
    default: 'heun',
  },
  samplerSteps: {
    kind: 'integer',
    label: 'Sampler steps',
    help: 'How many steps lead from noise to data.',
    default: 20,
    min: 1,
    max: 1000,
  },
  sdeNoise: {
    kind: 'number',
    label: 'SDE noise',
    help: 'The constant c in g² = c(1 − t). Zero gives the ODE.',
    default: 2,
    min: 0,
    max: 20,
  },
  steps: {
    kind: 'integer',
    label: 'Training steps',
    help: 'The most batches that the network is trained on.',
    default: 5000,
    min: 1,
    max: 1_000_000,
  },
  maxEpochs: {
    kind: 'integer',
    label: 'Most epochs',
    help: 'Ends training sooner on a small table, which the network would learn by heart.',
    default: 1000,
    min: 1,
    max: 1_000_000,
  },
  width: {
    kind: 'integer',
    label: 'Width',
    help: 'The units in each of the three hidden layers.',
    default: 64,
    min: 4,
    max: 256, // What the sampler's kernel holds in workgroup memory.
  },
  batch: {
    kind: 'integer',
    label: 'Batch',
    help: 'The rows in each training step.',
    default: 256,
    min: 1,
    max: 4096,
  },
  learningRate: {
    kind: 'number',
    label: 'Learning rate',
    help: "Adam's first step size. It falls to zero along a cosine.",
    default: 0.007,
    min: 0.000001,
    max: 1,
  },
  periodic: {
    kind: 'switch',
    label: 'Periodic features',
    help: 'Sines and cosines of each number, which let the network see fine structure.',
    default: true,
  },
} as const satisfies OptionSpecs;

export type DiffusionOptions = ValuesOf<typeof DIFFUSION_OPTIONS>;

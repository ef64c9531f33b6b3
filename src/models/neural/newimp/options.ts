import { oneOf, real, toggle, whole } from '../../../common/option-kinds.ts';
import type { ValuesOf } from '../../../common/options.ts';

export const NEWIMP_OPTIONS = {
  attraction: real(
    'Attraction λ',
    10,
    [0, 1000],
    'The weight of negative entropy, which pulls neighbouring rows together.',
  ),
  bandwidth: real(
    'Bandwidth h',
    0.5,
    [0.01, 100],
    'How far the kernel reaches, in standard deviations.',
  ),
  noise: real('Noise σ', 0.1, [0.001, 10], 'The noise of denoising score matching.'),
  joint: toggle(
    'Joint model',
    true,
    'The score and the kernel read whole rows. Without this they read the gaps alone.',
  ),
  stepper: oneOf(
    'Flow',
    ['adam', 'euler'],
    "The authors' program moves the gaps by Adam. The paper's Euler steps barely move a wide table.",
  ),
  flowRate: real('Flow step η', 0.1, [0.0001, 10], 'The step size of the flow.'),
  flowSteps: whole('Flow steps', 100, [1, 100_000], 'The steps of the flow in each round.'),
  rounds: whole('Rounds', 2, [1, 50], 'How often training and flow take turns.'),
  width: whole('Width', 128, [4, 1024], "The units in each of the energy network's two layers."),
  learnSlopes: toggle('Learn Swish slopes', false, 'Each unit learns its own slope, from 1.'),
  steps: whole('Training steps', 200, [1, 1_000_000], 'The steps of score matching in each round.'),
  batch: whole(
    'Batch',
    1200,
    [1, 20_000],
    'The most rows that train or flow together. The cost of the flow grows with its square.',
  ),
  learningRate: real(
    'Learning rate',
    0.002,
    [0.000001, 10],
    "The step size of the network's optimiser.",
  ),
};

export type NewImpOptions = ValuesOf<typeof NEWIMP_OPTIONS>;

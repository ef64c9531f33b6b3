import { oneOf, real, toggle, whole } from '../../../common/option-kinds.ts';
import type { ValuesOf } from '../../../common/options.ts';
import { trainingOptions } from '../../neural/options.ts';
import { networkOptions } from '../diffusion/options.ts';
import { SERIES_FILLS, windowOption } from '../options.ts';

export const TG_MSFM_OPTIONS = {
  fills: SERIES_FILLS,
  window: windowOption(28),
  multiScale: toggle('Three scales', true, 'Proposes velocities at strides of 1, 2 and 4 steps.'),
  timeGate: toggle(
    'Time gate',
    true,
    "The scales' shares change along the flow. Otherwise they are learned constants.",
  ),
  sampler: oneOf('Sampler', ['heun', 'euler'], 'Heun calls the network twice in each step.'),
  samplerSteps: whole('Sampler steps', 16, [1, 1000], 'How many steps lead from noise to data.'),
  filter: oneOf(
    'Low-pass filter',
    ['mild', 'binomial'],
    "The authors' binomial filter removes the finest wiggle entirely, so the starting noise can survive there.",
  ),
  blocks: toggle(
    'Train on blocks',
    true,
    'Half the training windows hide runs and the shapes of real gaps, not single cells.',
  ),
  smoothness: real(
    'Smoothness',
    0,
    [0, 10],
    "The penalty on the velocity's first differences. The second differences get a fifth of it.",
  ),
  ...networkOptions(48, 2, 2),
  ...trainingOptions({ steps: 5500, maxEpochs: 300, batch: 16, learningRate: 0.004 }),
};

export type TgMsfmOptions = ValuesOf<typeof TG_MSFM_OPTIONS>;

import { toggle } from '../../../common/option-kinds.ts';
import type { ValuesOf } from '../../../common/options.ts';
import { defineMethod } from '../../method.ts';
import { COSINE, trainingOptions, UNLIMITED } from '../../neural/options.ts';
import { BORROWED, networkOptions, scheduleOptions } from '../diffusion/options.ts';
import { SERIES_ENTRY, SERIES_FILLS, SHORTCUT, windowOption } from '../options.ts';

const OPTIONS = {
  fills: SERIES_FILLS,
  window: windowOption(28),
  correlatedNoise: toggle(
    'Correlated noise',
    true,
    'Learns how the noise of neighbouring steps is correlated.',
  ),
  conditionalStart: toggle(
    'Conditional start',
    true,
    'The gaps start from noise that agrees with the diffused observations.',
  ),
  cleanInput: toggle(
    'Clean input',
    true,
    'Also shows the network the mask and the clean observations. The paper does not, which shrinks fills to the mean.',
  ),
  borrowed: BORROWED,
  shortcut: SHORTCUT,
  ...scheduleOptions(20, 0.7),
  ...networkOptions(64, 2, 1),
  ...trainingOptions({ steps: 3000, maxEpochs: 200, batch: 12, learningRate: 0.003 }),
  cosine: COSINE,
};

export type MidmOptions = ValuesOf<typeof OPTIONS>;

export const midm = defineMethod({
  ...SERIES_ENTRY,
  id: 'midm',
  summary:
    'A diffusion in which the observations dissolve too. It has one token for each time, so it suits many sensors.',
  paper:
    'Wang and others (2023), An observed value consistent diffusion model for imputing missing values in multivariate time series',
  draws: true,
  options: OPTIONS,
  paperPreset: {
    window: 36,
    cleanInput: false,
    shortcut: false,
    diffusionSteps: 50,
    lastBeta: 0.5,
    width: 512,
    heads: 2,
    layers: 4,
    steps: UNLIMITED,
    batch: 16,
    learningRate: 0.001,
    cosine: false,
  },
  load: async () => (await import('./midm.ts')).imputeMidm,
});

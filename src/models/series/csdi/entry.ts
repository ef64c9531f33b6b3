import { toggle } from '../../../common/option-kinds.ts';
import type { ValuesOf } from '../../../common/options.ts';
import { defineMethod } from '../../method.ts';
import { COSINE, trainingOptions, UNLIMITED } from '../../neural/options.ts';
import { BORROWED, networkOptions, scheduleOptions } from '../diffusion/options.ts';
import { SERIES_ENTRY, SERIES_FILLS, SHORTCUT, windowOption } from '../options.ts';

const OPTIONS = {
  fills: SERIES_FILLS,
  window: windowOption(28),
  conditional: toggle(
    'Conditional',
    true,
    'Without this the network never sees clean values, and noised ones are pasted in while sampling.',
  ),
  borrowed: BORROWED,
  shortcut: SHORTCUT,
  ...scheduleOptions(20, 0.7),
  ...networkOptions(16, 2, 2),
  ...trainingOptions({ steps: 1200, maxEpochs: 200, batch: 6, learningRate: 0.006 }),
  cosine: COSINE,
};

export type CsdiOptions = ValuesOf<typeof OPTIONS>;

export const csdi = defineMethod({
  ...SERIES_ENTRY,
  id: 'csdi',
  summary: 'Turns noise into curves that fit the gap, attending along time and across series.',
  paper:
    'Tashiro, Song, Song and Ermon (2021), CSDI: Conditional score-based diffusion models for probabilistic time series imputation',
  draws: true,
  options: OPTIONS,
  paperPreset: {
    window: 36,
    shortcut: false,
    diffusionSteps: 50,
    lastBeta: 0.5,
    width: 64,
    layers: 4,
    heads: 8,
    steps: UNLIMITED,
    batch: 16,
    learningRate: 0.001,
    cosine: false,
  },
  load: async () => (await import('./csdi.ts')).imputeCsdi,
});

import { toggle } from '../../../common/option-kinds.ts';
import type { ValuesOf } from '../../../common/options.ts';
import { COSINE, trainingOptions } from '../../neural/options.ts';
import { BORROWED, networkOptions, scheduleOptions, START } from '../diffusion/options.ts';
import { SERIES_FILLS, SHORTCUT, windowOption } from '../options.ts';

export const CSDI_OPTIONS = {
  fills: SERIES_FILLS,
  window: windowOption(28),
  conditional: toggle(
    'Conditional',
    true,
    'Without this the network never sees clean values, and noised ones are pasted in while sampling.',
  ),
  start: START,
  borrowed: BORROWED,
  shortcut: SHORTCUT,
  ...scheduleOptions(20, 0.7),
  ...networkOptions(16, 2, 2),
  ...trainingOptions({ steps: 2800, maxEpochs: 200, batch: 6, learningRate: 0.006 }),
  cosine: COSINE,
};

export type CsdiOptions = ValuesOf<typeof CSDI_OPTIONS>;

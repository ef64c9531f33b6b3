import { oneOf, toggle } from '../../../common/option-kinds.ts';
import type { ValuesOf } from '../../../common/options.ts';
import { defineMethod } from '../../method.ts';
import { COSINE, trainingOptions, UNLIMITED } from '../../neural/options.ts';
import { BORROWED, networkOptions } from '../diffusion/options.ts';
import { GRAPH, SERIES_ENTRY, SERIES_FILLS, SHORTCUT, windowOption } from '../options.ts';

const OPTIONS = {
  fills: SERIES_FILLS,
  graph: GRAPH,
  window: windowOption(24),
  solver: oneOf(
    'Solver',
    ['order-2', 'order-4', 'ddim', 'ancestral'],
    'FastSTI-2, FastSTI-4, plain DDIM, or the 50 noisy steps of CSDI.',
  ),
  sixSteps: toggle(
    'Six steps',
    true,
    'Samples in six aligned steps instead of all 50. That narrows the bands somewhat.',
  ),
  graphConvolution: toggle(
    'Graph convolution',
    true,
    'Lets each sensor hear its neighbours, up to two links away.',
  ),
  borrowed: BORROWED,
  shortcut: SHORTCUT,
  ...networkOptions(16, 2, 2),
  ...trainingOptions({ steps: 900, maxEpochs: 200, batch: 6, learningRate: 0.006 }),
  cosine: COSINE,
};

export type FastStiOptions = ValuesOf<typeof OPTIONS>;

export const fastSti = defineMethod({
  ...SERIES_ENTRY,
  id: 'faststi',
  summary: 'A diffusion for sensor networks, guided by their graph, that samples in six steps.',
  paper:
    'Cheng, Osman, Qu and Ballan (2024), FastSTI: A fast conditional pseudo numerical diffusion model for spatio-temporal traffic data imputation',
  draws: true,
  options: OPTIONS,
  paperPreset: {
    solver: 'order-4',
    shortcut: false,
    width: 64,
    layers: 4,
    heads: 8,
    steps: UNLIMITED,
    batch: 16,
    learningRate: 0.001,
    cosine: false,
  },
  load: async () => (await import('./faststi.ts')).imputeFastSti,
});

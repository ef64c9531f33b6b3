import { oneOf, toggle } from '../../../common/option-kinds.ts';
import type { ValuesOf } from '../../../common/options.ts';
import { COSINE, trainingOptions } from '../../neural/options.ts';
import { BORROWED, networkOptions, START } from '../diffusion/options.ts';
import { GRAPH, SERIES_FILLS, SHORTCUT, windowOption } from '../options.ts';

export const FASTSTI_OPTIONS = {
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
  start: START,
  borrowed: BORROWED,
  shortcut: SHORTCUT,
  ...networkOptions(16, 2, 2),
  ...trainingOptions({ steps: 2200, maxEpochs: 200, batch: 6, learningRate: 0.006 }),
  cosine: COSINE,
};

export type FastStiOptions = ValuesOf<typeof FASTSTI_OPTIONS>;

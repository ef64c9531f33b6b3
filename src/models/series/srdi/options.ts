import { oneOf, real, toggle, whole } from '../../../common/option-kinds.ts';
import type { ValuesOf } from '../../../common/options.ts';
import { trainingOptions, UNLIMITED } from '../../neural/options.ts';
import { BORROWED, networkOptions, scheduleOptions } from '../diffusion/options.ts';
import { GRAPH, SERIES_FILLS, SHORTCUT, windowOption } from '../options.ts';

export const SRDI_OPTIONS = {
  fills: SERIES_FILLS,
  forecaster: oneOf(
    'Forecaster',
    ['mtgnn', 't-gcn'],
    'MTGNN learns its own graph. T-GCN uses the sensor graph.',
  ),
  graph: GRAPH,
  window: windowOption(12),
  horizon: whole('Horizon', 12, [1, 256], 'The steps that are forecast.'),
  kept: real(
    'Series kept',
    0.15,
    [0.001, 1],
    'The smallest share of the series that training leaves visible, and the share on which forecasts are judged.',
  ),
  testShare: real(
    'Test share',
    0,
    [0, 0.5],
    'The share at the end that training leaves out, on which forecasts are then judged.',
  ),
  dispatcher: toggle(
    'Dispatcher',
    true,
    'Splits the features into a part with stable correlations, and the rest.',
  ),
  variantBranch: toggle('Variant branch', true, 'Also uses that rest.'),
  temporal: toggle('Temporal unit', true, 'Attention along time, in each branch.'),
  spatial: toggle('Spatial unit', true, 'Global attention and a learned graph, in each branch.'),
  stability: real('Stability ϖ', 0.0005, [0, 10], 'The weight of stable correlations.'),
  metaSteps: whole(
    'Meta-steps',
    50,
    [0, UNLIMITED],
    'The steps of meta-learning, after plain training. With none, nothing is adapted either.',
  ),
  tasks: whole('Tasks', 3, [1, 256], 'The tasks in each meta-step.'),
  taskSize: whole(
    'Windows in a task',
    8,
    [1, 256],
    'The windows that share one adapted copy of the imputer. The paper has one.',
  ),
  innerRate: real('Inner step η', 0.01, [0, 1], 'The step size of adaptation.'),
  innerSteps: whole(
    'Steps at test time',
    3,
    [0, 100],
    'The steps of adaptation before some windows are filled.',
  ),
  borrowed: BORROWED,
  shortcut: SHORTCUT,
  ...scheduleOptions(10, 0.9),
  ...networkOptions(16, 1, 2),
  ...trainingOptions({ steps: 3000, maxEpochs: 200, batch: 12, learningRate: 0.004 }),
};

export type SrdiOptions = ValuesOf<typeof SRDI_OPTIONS>;

import type { OptionSpecs } from '../../common/options.ts';
import { optionsFor, type Method } from '../../models/method.ts';
import { dpnb } from '../../models/mixture/dpnb/entry.ts';
import { gedi } from '../../models/neural/gedi/entry.ts';
import { pBiGan } from '../../models/series/partial/p-bigan/entry.ts';
import { pVae } from '../../models/series/partial/p-vae/entry.ts';
import type { LearningTask } from '../task.ts';
import { FOLDS } from './options.ts';
import type { FitClassifier } from './split.ts';

const SHARED = { goal: 'classify', label: 'classes', leastRows: 10, takesTest: true } as const;

/** An imputer's own options, but for those about fills. A classifier is fitted once for each fold, so it may train for less long. */
function optionsOf({ options }: Method, steps?: number): OptionSpecs {
  const own = Object.entries(options).filter(
    ([name]) => !['fills', 'form', 'folds'].includes(name),
  );
  return {
    ...FOLDS,
    ...Object.fromEntries(
      own.map(([name, spec]) => [
        name,
        name === 'steps' && steps ? { ...spec, default: steps } : spec,
      ]),
    ),
  } as OptionSpecs;
}

/** The steps are those of today's quick preset, and of version 1's. */
function classifier(
  method: Method,
  summary: string,
  [steps, firstSteps]: number[],
  load: () => Promise<FitClassifier>,
): LearningTask {
  const options = optionsOf(method, steps);
  const paper = optionsFor(method, { id: method.id, preset: 'paper', options: {} });
  return {
    ...SHARED,
    id: method.id,
    summary,
    paper: method.paper ?? '',
    usesEngine: method.usesEngine === true,
    options,
    firstPreset: firstSteps ? { steps: firstSteps } : undefined,
    paperPreset: {
      ...Object.fromEntries(Object.entries(paper).filter(([name]) => name in options)),
      folds: 10,
    },
    load: async () => (await import('./cross-validate.ts')).crossValidated(method, await load()),
  };
}

export const CLASSIFIERS = [
  classifier(
    dpnb,
    'Models each class as a mixture, and judges a row by the cells that it has. Nothing is filled in first.',
    [],
    async () => (await import('./dpnb.ts')).classifyByDpnb,
  ),
  classifier(
    gedi,
    'Learns to fill the gaps in the way that best predicts the label.',
    [500, 200],
    async () => (await import('./gedi.ts')).classifyByGedi,
  ),
  classifier(
    pVae,
    "Classifies a code of the observed cells, or of a case's irregular series.",
    [1500, 500],
    async () =>
      (await import('./partial.ts')).partialClassifier(
        (await import('../../models/series/partial/p-vae/p-vae.ts')).pVaeObjectives,
      ),
  ),
  classifier(
    pBiGan,
    'As p-vae, with the code learned against a discriminator.',
    [1200, 400],
    async () =>
      (await import('./partial.ts')).partialClassifier(
        (await import('../../models/series/partial/p-bigan/p-bigan.ts')).pBiGanObjectives,
      ),
  ),
];

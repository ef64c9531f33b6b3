import { LacunaError } from '../common/errors.ts';
import { resolveOptions } from '../common/options.ts';
import { parseExperiment } from '../experiment/experiment.ts';
import { fitsOf, type Outcome, type Results } from '../experiment/outcome.ts';
import { optionsFor, type MethodChoice } from '../models/method.ts';
import { findMethod } from '../models/registry.ts';
import { imputeAlone } from './impute.ts';
import type { Runner } from './runner.ts';

/** A finished network's choice, with one more round of training. That is as long as the first, unless `steps` says otherwise. */
export function withFurtherRound(results: Results, outcome: Outcome, steps?: number): MethodChoice {
  const method = findMethod(outcome.id);
  if (!method.usesEngine)
    throw new LacunaError(
      'bad-option',
      `${method.id} is not a network, so it cannot be trained further.`,
    );
  const [{ choice }] = fitsOf(results, [outcome]);
  const options =
    steps === undefined
      ? optionsFor(method, choice)
      : resolveOptions(method.id, method.options, { steps });
  return { ...choice, further: [...(choice.further ?? []), Number(options.steps)] };
}

/** Goes on from where a network stopped, and draws again. The results hold that method alone. */
export async function trainFurther(
  before: Results,
  earlier: Outcome,
  {
    steps,
    onProgress,
    ...runner
  }: Runner & { steps?: number; onProgress: (share: number) => void },
): Promise<{ results: Results; outcome: Outcome }> {
  const experiment = parseExperiment({
    ...before.experiment,
    methods: [withFurtherRound(before, earlier, steps)],
  });
  const run = { ...before, experiment };
  const outcome = await imputeAlone(
    run,
    { ...runner, network: earlier.result?.network },
    onProgress,
  );
  return { results: { ...run, outcomes: [outcome] }, outcome };
}

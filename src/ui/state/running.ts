import { encodeLink } from '../../experiment/link.ts';
import type { Outcome } from '../../experiment/outcome.ts';
import { runExperiment } from '../../experiment/run.ts';
import { plotsDrawn } from '../plots/plotly.ts';
import { prepare } from './editing.ts';
import { compute } from './pools.ts';
import { getState, setState, type Results } from './store.ts';

let current = new AbortController();

export function stop(): void {
  current.abort();
  setState({ running: false });
}

/** Records an outcome, unless the results that it belongs to have been replaced. */
export function recordOutcome({ masked }: Results, outcome: Outcome): void {
  const { results } = getState();
  if (results?.masked !== masked) return;
  const place = results.outcomes.findIndex(({ id }) => id === outcome.id);
  const outcomes =
    place < 0 ? [...results.outcomes, outcome] : results.outcomes.with(place, outcome);
  setState({ results: { ...results, outcomes } });
}

/** Runs the form's experiment. Unless the address asked for it, it becomes a step in the history. */
export async function run({ fromAddress = false } = {}): Promise<void> {
  const { experiment, dataset: loaded } = getState();
  if (!loaded) return;
  stop();
  const { signal } = (current = new AbortController());
  setState({ running: true });
  try {
    const { dataset, masked } = await prepare(experiment, loaded);
    signal.throwIfAborted();
    const results: Results = { experiment, dataset, truth: dataset.table, masked, outcomes: [] };
    setState({ results });
    const link = encodeLink(experiment);
    if (!fromAddress && location.hash !== link) history.pushState(null, '', link);
    await runExperiment(results, {
      execute: compute.execute,
      signal,
      beforeScoring: plotsDrawn,
      onUpdate: (outcome) => recordOutcome(results, outcome),
    });
  } finally {
    if (!signal.aborted) setState({ running: false });
  }
}

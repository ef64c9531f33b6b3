import { withModel } from '../../experiment/experiment.ts';
import { contestantName, type Outcome, type Results } from '../../experiment/outcome.ts';
import type { MethodChoice } from '../../models/method.ts';
import { compareAll, runContestant, scoreImported } from '../../running/compare.ts';
import type { Runner } from '../../running/runner.ts';
import type { InputFile } from '../../table/read/input.ts';
import { plotsDrawn } from '../plots/plotly.ts';
import { amendAddress, goTo } from './address.ts';
import { consult } from './chat.ts';
import { edit, prepare } from './editing.ts';
import { keep, keptImports } from './keeping.ts';
import { compute, desk } from './pools.ts';
import { getState, setState } from './store.ts';

let current = new AbortController();
let jobs = 0;

export function stop(): void {
  current.abort();
  current = new AbortController();
  jobs = 0;
  setState({ running: false });
}

/** A newer file replaces an older one of the same name. */
function withFiles(older: InputFile[], newer: InputFile[]): InputFile[] {
  return [...older.filter(({ name }) => !newer.some((file) => file.name === name)), ...newer];
}

/** Scores contestants into `start`, shows them as they change, and keeps the outcome. */
async function compete(
  start: Results,
  work: (runner: Runner) => Promise<unknown>,
  kept = (): boolean => true,
): Promise<void> {
  const { signal } = current;
  const { file } = getState();
  let { imported } = getState();
  let results = start;
  const onUpdate = (outcome: Outcome): void => {
    // The user may have moved on to other results, which must not be touched.
    const now = getState();
    const onScreen = now.results?.masked === start.masked;
    if (onScreen && now.results)
      ({ results, imported } = { results: now.results, imported: now.imported });
    // A method that has been started again with other options no longer hears from its old run.
    const [then, latest] = [start, results].map(({ experiment }) =>
      experiment.methods.find(({ id }) => id === outcome.id),
    );
    if (then !== latest) return;
    const place = results.outcomes.findIndex(({ id }) => id === outcome.id);
    const outcomes =
      place < 0 ? [...results.outcomes, outcome] : results.outcomes.with(place, outcome);
    results = { ...results, outcomes };
    if (onScreen) setState({ results });
  };
  jobs++;
  setState({ results, running: true });
  try {
    await work({
      execute: compute.execute,
      workers: compute.size,
      signal,
      illustrate: true,
      beforeScoring: plotsDrawn,
      onUpdate,
    });
    const anything = results.outcomes.some(({ origin, result }) => result && origin !== 'truth');
    if (kept() && anything)
      await keep({
        experiment:
          getState().results?.masked === start.masked
            ? withModel(results.experiment, getState().experiment.model)
            : results.experiment,
        file,
        imported,
        name: start.dataset.name,
        results,
      });
  } finally {
    if (!signal.aborted && --jobs === 0) setState({ running: false });
  }
}

/** Runs the form's experiment. The first visit's demonstration leaves no trace in storage or history. */
export async function run(cause: 'user' | 'address' | 'demonstration' = 'user'): Promise<void> {
  const { experiment, dataset: loaded } = getState();
  if (!loaded) return;
  stop();
  const { signal } = current;
  setState({ running: true });
  const { dataset, masked } = await prepare(experiment, loaded).catch((error: unknown) => {
    if (!signal.aborted) setState({ running: false });
    throw error;
  });
  const kept = cause === 'user' ? await keptImports(experiment) : [];
  signal.throwIfAborted();
  const imported = withFiles(kept, getState().imported);
  setState({ imported });
  if (cause === 'user') goTo(experiment);
  const results: Results = { experiment, dataset, truth: dataset.table, masked, outcomes: [] };
  const everyone = (runner: Runner): Promise<unknown> =>
    compareAll(results, dataset, imported, cause === 'user' ? { ...runner, consult } : runner);
  await compete(results, everyone, () => cause !== 'demonstration');
}

let again = new AbortController();

/** Runs one method into the results on screen, in place of its earlier run. Returns false if a later call overtook it. */
export async function runAgain(
  before: Results,
  choice: MethodChoice,
  network?: Runner['network'],
): Promise<boolean> {
  again.abort();
  const { signal: own } = (again = new AbortController());
  const withChoice = (methods: MethodChoice[]): MethodChoice[] => [
    choice,
    ...methods.filter(({ id }) => id !== choice.id),
  ];
  const experiment = withModel(
    { ...before.experiment, methods: withChoice(before.experiment.methods) },
    getState().experiment.model,
  );
  const results = {
    ...before,
    experiment,
    outcomes: before.outcomes.filter(({ id }) => id !== choice.id),
  };
  amendAddress(experiment);
  edit({ methods: withChoice(getState().experiment.methods) });
  await compete(
    results,
    (runner) =>
      runContestant(results, choice, {
        ...runner,
        network,
        signal: AbortSignal.any([own, current.signal]),
      }),
    () => !own.aborted,
  );
  return !own.aborted;
}

/** Adds other tools' tables to the comparison, at once if there is one. Faulty ones are refused. */
export async function addImported(files: InputFile[]): Promise<void> {
  const { experiment, dataset: loaded, results: before } = getState();
  if (!loaded) return;
  const { dataset, masked } = before ?? (await prepare(experiment, loaded));
  for (const file of files)
    await desk.execute('readCompleted', { dataset, masked: masked.table, file });

  const now = getState();
  if (now.dataset !== loaded) return;
  setState({ imported: withFiles(now.imported, files) });
  const { results } = now;
  if (!results) return;
  await compete(results, (runner) =>
    Promise.all(files.map((file) => scoreImported(results, results.dataset, file, runner))),
  );
}

export async function removeImported(file: InputFile): Promise<void> {
  const { imported, results } = getState();
  setState({ imported: imported.filter((other) => other !== file) });
  const outcomes = results?.outcomes.filter(({ id }) => id !== contestantName(file.name));
  if (results && outcomes) await compete({ ...results, outcomes }, async () => {});
}

import { LacunaError, messageOf } from '../../common/errors.ts';
import { withEditions, type Experiment } from '../../experiment/experiment.ts';
import { isSeriesRun } from '../../experiment/series-run.ts';
import type { Masked } from '../../masks/apply-mask.ts';
import type { MethodChoice } from '../../models/method.ts';
import { prepareRun } from '../../running/impute.ts';
import { loadDataset } from '../../running/read.ts';
import type { Dataset } from '../../table/dataset.ts';
import { rememberForm } from './address.ts';
import { desk } from './pools.ts';
import { getState, isSame, setState } from './store.ts';

/** The table and mask that an experiment describes. Only the spiral depends on the form. */
export async function prepare(
  experiment: Experiment,
  loaded: Dataset,
): Promise<{ dataset: Dataset; masked: Masked }> {
  const { data } = experiment;
  if (data.kind === 'spiral' && data.shape === 'drawn' && (data.drawn?.length ?? 0) < 20)
    throw new LacunaError('unsuitable-data', 'Draw at least ten points on the pad.');
  const dataset =
    data.kind === 'spiral' ? await loadDataset(experiment, null, desk.execute) : loaded;
  const { masked } = await prepareRun(experiment, dataset, desk.execute);
  return { dataset, masked };
}

function previewKey({ data, reading, mask, seed, methods }: Experiment): unknown {
  const table = getState().dataset?.table;
  return [data, reading, mask, seed, table && isSeriesRun({ methods }, table)];
}

let previewing = false;

/** Brings the mask's preview up to date. Edits made meanwhile are caught up with in one go. */
export async function refreshPreview(): Promise<void> {
  const { experiment, dataset } = getState();
  if (previewing || !dataset) return;
  previewing = true;
  const change = await prepare(experiment, dataset).then(
    (prepared) => ({ dataset: prepared.dataset, preview: { masked: prepared.masked } }),
    (error: unknown) => ({ preview: { problem: messageOf(error) } }),
  );
  previewing = false;
  const now = getState();
  if (now.dataset === dataset && isSame(previewKey(now.experiment), previewKey(experiment)))
    setState(change);
  else await refreshPreview();
}

/** A stored pick belongs to the table and mask that it was raced on. */
function withoutPick(experiment: Experiment): Experiment {
  const unpinned = ({ options, ...choice }: MethodChoice): MethodChoice => ({
    ...choice,
    options: Object.fromEntries(Object.entries(options).filter(([name]) => name !== 'pick')),
  });
  return { ...experiment, methods: experiment.methods.map(unpinned) };
}

export function edit(change: Partial<Experiment>): void {
  const before = getState().experiment;
  const changed = withEditions({ ...before, ...change }, 2);
  const experiment =
    change.methods || isSame(previewKey(before), previewKey(changed))
      ? changed
      : withoutPick(changed);
  setState({ experiment });
  rememberForm(experiment);
  if (!isSame(previewKey(before), previewKey(experiment))) void refreshPreview();
}

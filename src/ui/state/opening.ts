import { LacunaError } from '../../common/errors.ts';
import { quoted } from '../../common/words.ts';
import { findExample } from '../../experiment/examples.ts';
import {
  choiceOf,
  SPIRAL_EXPERIMENT,
  type DataSource,
  type Experiment,
} from '../../experiment/experiment.ts';
import { loadDataset } from '../../experiment/load.ts';
import { suggestedMask, suggestedMethods } from '../../experiment/suggestions.ts';
import type { Dataset } from '../../table/dataset.ts';
import { checkFileSize } from '../../table/limits.ts';
import type { InputFile } from '../../table/read/read-table.ts';
import type { ColumnSettings } from '../../table/read/settings.ts';
import { isModelled } from '../../table/table.ts';
import { refreshPreview } from './editing.ts';
import { desk } from './pools.ts';
import { run, stop } from './running.ts';
import { getState, setState } from './store.ts';

/** The files of this visit by fingerprint, so that Back can return to them. */
const filesSeen = new Map<string, InputFile>();
let latest = new AbortController();

/** Shows that something is being read. A newer request overtakes an older one. */
async function whileReading<T>(name: string, read: () => Promise<T>): Promise<T> {
  latest.abort();
  const { signal } = (latest = new AbortController());
  setState({ reading: name });
  try {
    const result = await read();
    signal.throwIfAborted();
    return result;
  } finally {
    if (!signal.aborted) setState({ reading: null });
  }
}

async function fetchExample(id: string): Promise<InputFile> {
  const name = `${findExample(id).id}.csv`;
  const response = await fetch(`datasets/${name}`).catch(() => null);
  if (!response?.ok)
    throw new LacunaError(`The example ${name} could not be fetched. Are you offline?`);
  return { name, bytes: new Uint8Array(await response.arrayBuffer()) };
}

/** Replaces the loaded work. It is called only once the new table has been read without fault. */
function install(experiment: Experiment, file: InputFile | null, dataset: Dataset): void {
  if (!dataset.table.columns.some(isModelled)) {
    const reasons = [...dataset.notices, ...dataset.questions.map(({ text }) => text)].slice(0, 3);
    throw new LacunaError(
      `${quoted(dataset.name)} has no column that can be imputed. ${reasons.join(' ')}`,
    );
  }
  stop();
  if (file && experiment.data.kind === 'file') filesSeen.set(experiment.data.fingerprint, file);
  setState({ experiment, file, dataset, results: null, preview: null, awaiting: null });
  void refreshPreview();
}

/** Opens a table with the settings that suit it. */
async function openFresh(data: DataSource, file: InputFile): Promise<void> {
  const { engine, seed } = getState().experiment;
  const base = { ...SPIRAL_EXPERIMENT, data, engine, seed };
  const dataset = await whileReading(file.name, () => loadDataset(base, file, desk.execute));
  const methods = suggestedMethods(dataset.table).map(choiceOf);
  install({ ...base, mask: suggestedMask(dataset.table), methods }, file, dataset);
}

/** Restores an experiment and runs it, or asks for its file. */
export async function openExperiment(experiment: Experiment): Promise<void> {
  const { data } = experiment;
  let file = data.kind === 'file' ? (filesSeen.get(data.fingerprint) ?? null) : null;
  if (data.kind === 'file' && !file) return setState({ awaiting: experiment });
  const dataset = await whileReading('the data', async () => {
    if (data.kind === 'example') file = await fetchExample(data.id);
    return loadDataset(experiment, file, desk.execute);
  });
  install(experiment, file, dataset);
  await run({ fromAddress: true });
}

export async function openExample(id: string): Promise<void> {
  if (id !== 'spiral') return openFresh({ kind: 'example', id }, await fetchExample(id));
  const experiment = { ...SPIRAL_EXPERIMENT, engine: getState().experiment.engine };
  install(
    experiment,
    null,
    await whileReading('the spiral', () => loadDataset(experiment, null, desk.execute)),
  );
}

export async function readPicked(picked: File): Promise<InputFile> {
  checkFileSize(picked.name, picked.size);
  const buffer = await picked.arrayBuffer().catch(() => {
    throw new LacunaError(
      `${quoted(picked.name)} could not be read. Is it a folder, or has it been moved?`,
    );
  });
  return { name: picked.name, bytes: new Uint8Array(buffer) };
}

export async function openFiles(picked: File[]): Promise<void> {
  if (picked.length > 1) throw new LacunaError('Drop one table at a time.');
  const file = await readPicked(picked[0]);
  const fingerprint = await desk.execute('fingerprint', file.bytes);
  const { awaiting } = getState();
  if (awaiting?.data.kind !== 'file')
    return openFresh({ kind: 'file', name: file.name, fingerprint }, file);
  if (awaiting.data.fingerprint !== fingerprint) {
    throw new LacunaError(
      `${quoted(file.name)} is not the file that this link was made with: its contents differ. To open it anyway, dismiss the link first.`,
    );
  }
  filesSeen.set(fingerprint, file);
  return openExperiment(awaiting);
}

/** Reads the file again with more said about one column. Earlier results stay, marked as stale. */
export async function amendColumn(name: string, change: ColumnSettings): Promise<void> {
  const { experiment, file } = getState();
  const columns = experiment.reading.columns ?? [];
  const earlier = columns.find((column) => column.name === name) ?? { name };
  const joined = (key: 'gaps' | 'keep'): ColumnSettings =>
    change[key] ? { [key]: [...(earlier[key] ?? []), ...change[key]] } : {};
  const amended = { ...earlier, ...change, ...joined('gaps'), ...joined('keep') };
  const reading = {
    ...experiment.reading,
    columns: [...columns.filter((other) => other !== earlier), amended],
  };
  const dataset = await whileReading('the data', () =>
    loadDataset({ ...experiment, reading }, file, desk.execute),
  );
  setState({ experiment: { ...getState().experiment, reading }, dataset });
  await refreshPreview();
}

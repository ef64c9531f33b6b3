import { LacunaError } from '../common/errors.ts';
import { listed } from '../common/words.ts';
import {
  readingOf,
  requireFile,
  type DataSource,
  type Experiment,
} from '../experiment/experiment.ts';
import type { Outcome, Results } from '../experiment/outcome.ts';
import { recommended } from '../experiment/ranking.ts';
import type { Work } from '../formats/archive.ts';
import type { Executor } from '../jobs/executor.ts';
import type { Checking } from '../meaning/understand.ts';
import type { Dataset } from '../table/dataset.ts';
import type { InputFile } from '../table/read/input.ts';

/** An experiment's table: generated, or read from `file` with the experiment's settings. */
export function loadDataset(
  { data, seed, ...experiment }: Pick<Experiment, 'version' | 'data' | 'reading' | 'seed'>,
  file: InputFile | null,
  execute: Executor,
  checking?: Checking,
): Promise<Dataset> {
  if (data.kind === 'spiral') return execute('spiral', { shape: data, seed });
  return execute('read', { file: requireFile(file), settings: readingOf(experiment), checking });
}

export async function sourceOf(file: InputFile, execute: Executor): Promise<DataSource> {
  return { kind: 'file', name: file.name, fingerprint: await execute('fingerprint', file.bytes) };
}

/** Opens an experiment file. `file` supplies the data where it has none of its own. */
export async function restore(
  bytes: Uint8Array,
  file: InputFile | null,
  execute: Executor,
): Promise<Omit<Work, 'results'> & { dataset: Dataset; results: Results | null }> {
  const { results, ...work } = await execute('restoreArchive', { bytes, file });
  const { experiment, dataset } = work;
  return { ...work, results: results && { ...results, experiment, dataset, truth: dataset.table } };
}

/** The results in an experiment file, and the method that is asked for or else recommended. */
export async function restoreOutcome(
  { name, bytes }: InputFile,
  id: string | undefined,
  execute: Executor,
): Promise<{ results: Results; outcome: Outcome; file: InputFile | null }> {
  if (!(await execute('isArchive', bytes)))
    throw new LacunaError(
      'bad-experiment',
      `${name} is not an experiment file. "lacuna impute --save" writes one.`,
    );
  const { results, file } = await restore(bytes, null, execute);
  const finished =
    results?.outcomes.filter(
      ({ id: own, result }) =>
        result && results.experiment.methods.some((choice) => choice.id === own),
    ) ?? [];
  const wanted = id ?? (results && recommended(results.outcomes))?.id;
  const outcome = finished.find((each) => each.id === wanted) ?? (id ? undefined : finished[0]);
  if (results && outcome) return { results, outcome, file };
  const held =
    finished.length > 0 ? `only ${listed(finished.map((each) => each.id))}` : 'no finished run';
  throw new LacunaError('bad-experiment', `${name} holds ${held}.`);
}

import { LacunaError } from '../common/errors.ts';
import type { Dataset } from '../table/dataset.ts';
import type { InputFile } from '../table/read/cells.ts';
import type { Executor } from './executor.ts';
import type { Experiment } from './experiment.ts';

/** An experiment's table: generated, or read from `file` with the experiment's settings. */
export function loadDataset(
  { data, reading, seed }: Pick<Experiment, 'data' | 'reading' | 'seed'>,
  file: InputFile | null,
  execute: Executor,
): Promise<Dataset> {
  if (data.kind === 'spiral') return execute('spiral', { shape: data, seed });
  if (!file) throw new LacunaError('This experiment needs its data file.');
  return execute('read', { file, settings: reading });
}

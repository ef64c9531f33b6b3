import { withEnginesUsed, type Outcome } from '../../experiment/outcome.ts';
import { metAsSeries } from '../../experiment/series-run.ts';
import { summarise } from '../../experiment/summary.ts';
import type { Masked } from '../../masks/apply-mask.ts';
import { medianFills } from '../../scores/median-fills.ts';
import type { Dataset } from '../../table/dataset.ts';
import { fillableGapCount, noFills } from '../../table/table.ts';
import type { Format } from '../../table/write/formats.ts';
import { saveFile } from '../save-file.ts';
import { distinctDraws } from '../views/contestants.ts';
import { desk } from './pools.ts';
import { getState, type Results } from './store.ts';

/** Stands for the median of the draws, where one draw is asked for. */
export const MEDIAN = -1;

export interface TableDownload {
  outcome: Outcome;
  format: Format;
  /** Which draw a single table holds. The zip and the long form hold them all. */
  draw: number;
  restoreHidden: boolean;
  verbatim: boolean;
}

export function holdsAllDraws(format: Format): boolean {
  return format === 'zip' || format === 'long';
}

export function stemOf({ name }: Dataset): string {
  return name.replace(/\.\w+$/, '');
}

function textExtension({ dialect }: Dataset): string {
  return dialect.separator === '\t' ? 'tsv' : 'csv';
}

/** Someone whose file has real gaps masks it only to compare methods, and wants their values back. */
export function usualDownload(
  { truth, dataset, outcomes }: Results,
  outcome: Outcome,
): TableDownload {
  const format = dataset.dialect.workbook ? 'xlsx' : 'csv';
  // A series is ranked by its median, so that is what comes first.
  const draw = metAsSeries(outcomes) && distinctDraws(outcome).length > 1 ? MEDIAN : 0;
  return { outcome, format, draw, restoreHidden: fillableGapCount(truth) > 0, verbatim: false };
}

/** Saves completed tables, and returns any notices about them. */
export async function downloadTable(
  { dataset, masked }: { dataset: Dataset; masked: Pick<Masked, 'table'> },
  request: TableDownload,
): Promise<string[]> {
  const { outcome, draw, ...settings } = request;
  const all = distinctDraws(outcome);
  const draws = holdsAllDraws(request.format) ? all : [all[draw] ?? medianFills(masked.table, all)];
  const which = draw === MEDIAN ? 'median' : draw + 1;
  const { bytes, notices } = await desk.execute('writeTables', {
    dataset,
    masked: masked.table,
    draws,
    ...settings,
  });
  const endings = {
    csv: `-${which}.${textExtension(dataset)}`,
    xlsx: `-${which}.xlsx`,
    zip: '.zip',
    long: '-long.csv',
  };
  saveFile(`${stemOf(dataset)}-${outcome.id}${endings[request.format]}`, bytes);
  return notices;
}

/** The table as the methods got it, for another tool to impute. */
export async function downloadMasked({ dataset, masked }: Results): Promise<void> {
  const input = {
    dataset,
    masked: masked.table,
    draws: [noFills(masked.table)],
    format: 'csv' as const,
  };
  saveFile(
    `${stemOf(dataset)}-masked.${textExtension(dataset)}`,
    (await desk.execute('writeTables', input)).bytes,
  );
}

export async function downloadScores({ dataset, outcomes }: Results): Promise<void> {
  saveFile(
    `${stemOf(dataset)}-scores.csv`,
    (await desk.execute('writeScores', summarise(outcomes))).bytes,
  );
}

/** The results on screen go with the settings that made them, even if the form has moved on. */
export async function downloadExperiment(): Promise<void> {
  const { experiment, file, dataset, imported, results } = getState();
  if (!dataset) return;
  const bytes = await desk.execute('packArchive', {
    experiment: results
      ? { ...withEnginesUsed(results.experiment, results.outcomes), task: experiment.task }
      : experiment,
    file,
    imported,
    results: results && { masked: results.masked, outcomes: results.outcomes },
  });
  saveFile(`${stemOf(dataset)}.lacuna`, bytes);
}

import type { Outcome } from '../../experiment/outcome.ts';
import { fillableGapCount } from '../../table/table.ts';
import { desk } from './pools.ts';
import type { Results } from './store.ts';

export interface TableDownload {
  outcome: Outcome;
  /** An index, or every draw in one zip. */
  draw: number | 'all';
  restoreHidden: boolean;
  verbatim: boolean;
}

export function saveFile(name: string, content: Uint8Array | string, type: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content as BlobPart], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Someone whose file has real gaps masks it only to compare methods, and wants their values back. */
export function usualDownload({ truth }: Results, outcome: Outcome): TableDownload {
  return { outcome, draw: 0, restoreHidden: fillableGapCount(truth) > 0, verbatim: false };
}

/** Saves a completed table, and returns any notices about it. */
export async function downloadTable(
  { dataset, masked }: Results,
  request: TableDownload,
): Promise<string[]> {
  const { outcome, draw, ...settings } = request;
  const draws = outcome.result?.draws ?? [];
  const input = { dataset, masked: masked.table, ...settings };
  const stem = `${dataset.name.replace(/\.\w+$/, '')}-${outcome.id}`;
  if (draw === 'all') {
    const { bytes, notices } = await desk.execute('writeZip', { ...input, draws });
    saveFile(`${stem}.zip`, bytes, 'application/zip');
    return notices;
  }
  const { bytes, notices } = await desk.execute('writeCsv', { ...input, fills: draws[draw] });
  const extension = dataset.dialect.separator === '\t' ? 'tsv' : 'csv';
  saveFile(`${stem}-${draw + 1}.${extension}`, bytes, 'text/csv');
  return notices;
}

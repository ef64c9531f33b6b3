import type { MaskChoice } from '../masks/apply-mask.ts';
import { looksLikeSeries, timelineOf } from '../table/series/timeline.ts';
import { fillableGapCount, hasLevels, isModelled, type Table } from '../table/table.ts';
import { SERIES_BASELINES } from './series-run.ts';

/** Past this many cells, trees take minutes. */
const LARGE_TABLE = 300_000;

/** Strong, quick methods for a table, and the baselines that put them in proportion. */
export function suggestedMethods(table: Table): string[] {
  const { rowCount, columns } = table;
  if (looksLikeSeries(table))
    return [
      ...(timelineOf(table).clock ? ['midm', 'm-rnn'] : ['p-vae', 'm-rnn']),
      ...SERIES_BASELINES,
    ];
  if (rowCount * columns.length > LARGE_TABLE) return ['mice-pmm', 'sample'];
  const modelled = columns.filter(isModelled);
  if (rowCount === 0) return ['mice-cart', 'sample', 'loess'];
  if (modelled.length === 1) return ['sample', 'mean'];
  if (modelled.length === 2 && !modelled.some(hasLevels)) return ['mice-cart', 'sample', 'loess'];
  return ['mice-cart', 'mice-pmm', 'sample', 'mean'];
}

/** A series is judged on held-out cells, which should be shaped like its real gaps. */
export function heldOutMask(table: Table): MaskChoice {
  const { chains, keys } = timelineOf(table);
  if (chains.some(({ column, rows }) => rows.some((row) => table.columns[column].missing[row])))
    return { id: 'like-gaps', options: {} };
  const blocks = keys.case ? 0 : Math.min(4, Math.floor((chains[0]?.rows.length ?? 0) / 200));
  return blocks > 0 ? { id: 'block', options: { blocks } } : { id: 'point', options: {} };
}

/** A table with no gaps of its own has nothing to impute until some cells are hidden. */
export function suggestedMask(table: Table): MaskChoice {
  if (looksLikeSeries(table)) return heldOutMask(table);
  if (fillableGapCount(table) > 0) return { id: 'none', options: {} };
  return { id: 'mcar', options: { rate: 0.2 } };
}

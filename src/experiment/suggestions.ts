import type { MaskChoice } from '../masks/apply-mask.ts';
import { fillableGapCount, hasLevels, isModelled, type Table } from '../table/table.ts';

/** Past this many cells, trees take minutes. */
const LARGE_TABLE = 300_000;

/** Strong, quick methods for a table, and the baselines that put them in proportion. */
export function suggestedMethods({ rowCount, columns }: Table): string[] {
  if (rowCount * columns.length > LARGE_TABLE) return ['mice-pmm', 'sample'];
  const modelled = columns.filter(isModelled);
  if (modelled.length === 1) return ['sample', 'mean'];
  if (modelled.length === 2 && !modelled.some(hasLevels)) return ['mice-cart', 'sample', 'loess'];
  return ['mice-cart', 'mice-pmm', 'sample', 'mean'];
}

/** A table with no gaps of its own has nothing to impute until some cells are hidden. */
export function suggestedMask(table: Table): MaskChoice {
  if (fillableGapCount(table) > 0) return { id: 'none', options: {} };
  return { id: 'mcar', options: { rate: 0.2 } };
}

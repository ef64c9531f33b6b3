import { formatValue, type Dataset } from '../dataset.ts';
import { completedValues, type Fills, type Table } from '../table.ts';
import { textAt } from '../text-column.ts';

/** One draw, with what is needed to write it. */
export interface Completion {
  dataset: Dataset;
  /** The table that was imputed: the dataset's own, with any hidden cells erased. */
  masked: Table;
  fills: Fills;
  /** Puts back the values that a mask hid, so that only the file's own gaps hold fills. */
  restoreHidden?: boolean;
}

export interface Cell {
  text: string;
  /** NaN for a gap that was left. */
  value: number;
  filled: boolean;
}

/** Looks up the cells of a completed table. An observed cell is the very text that was read. */
export function cellReader(completion: Completion): (row: number, column: number) => Cell {
  const { dataset, masked, fills, restoreHidden } = completion;
  // A column is completed only when one of its gaps is first asked for.
  const completed: Float64Array[] = [];
  const { columns } = restoreHidden ? dataset.table : masked;
  return (row, j) => {
    const source = dataset.sources[j];
    const value = masked.columns[j].missing[row]
      ? (completed[j] ??= completedValues(masked.columns[j], fills[j]))[row]
      : NaN;
    if (columns[j].missing[row] && !Number.isNaN(value)) {
      return { text: formatValue(value, columns[j], source), value, filled: true };
    }
    if (columns[j].missing[row] && !dataset.table.columns[j].missing[row])
      return { text: '', value, filled: false };
    const original = dataset.table.columns[j].values[row];
    return { text: textAt(source.cells, row), value: original, filled: false };
  };
}

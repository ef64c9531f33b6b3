import { gather } from '../../../math/arrays.ts';
import {
  columnNamed,
  gapRows,
  makeColumn,
  observedRows,
  type Column,
} from '../../../table/table.ts';
import type { Imputer } from '../../imputer.ts';
import { findLabel } from '../../shared/label.ts';
import { meanFills } from '../../shared/simple-fills.ts';

/** Each class's own mean. A row with no label, or of a class with no value, gets the column's. */
function classMeanFills(column: Column, label: Column, classes: Float64Array): Float64Array {
  const observed = observedRows(column);
  const means = label.levels.map((_, code) => {
    const values = gather(
      column.values,
      observed.filter((row) => label.values[row] === code),
    );
    return values.length > 0 ? meanFills(makeColumn('', [...values, NaN], column))[0] : undefined;
  });
  const gaps = gapRows(column);
  return meanFills(column).map((overall, k) => means[classes[gaps[k]]] ?? overall);
}

export const imputeMean: Imputer<{ byLabel: boolean }> = (
  table,
  { byLabel },
  { notice, newRows },
) => {
  const label = byLabel ? findLabel(table, notice) : null;
  if (byLabel && !label) notice('No column of classes is marked as the label, so none was used.');
  const fill = (column: Column): Float64Array =>
    label
      ? classMeanFills(column, label, columnNamed(newRows?.seen ?? table, label.name).values)
      : meanFills(column);
  return { draws: [table.columns.map(fill)] };
};

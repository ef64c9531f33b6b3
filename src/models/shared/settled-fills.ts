import { gapRows, type Fills, type Table } from '../../table/table.ts';
import type { NewRows } from '../imputer.ts';

/** Draws for another table of the same columns. `rows` holds the place of each of its rows in the imputer's own. */
interface Filled {
  table: Table;
  draws: Fills[];
  rows: number[];
}

/** An imputer's draws for its own table: what is settled, and elsewhere what it filled in the other. */
export function settledFills(
  table: Table,
  { seen, settled }: NewRows,
  { table: other, draws, rows }: Filled,
): Fills[] {
  return draws.map((fills, k) =>
    table.columns.map((column, j) => {
      const byRow = new Map(
        Array.from(gapRows(other.columns[j]), (row, gap) => [rows[row], fills[j][gap]]),
      );
      const own = settled[k][seen.columns.findIndex(({ name }) => name === column.name)];
      return Float64Array.from(gapRows(column), (row, gap) =>
        Number.isNaN(own[gap]) ? (byRow.get(row) ?? 0) : own[gap],
      );
    }),
  );
}

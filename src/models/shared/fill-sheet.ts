import { range } from '../../math/arrays.ts';
import { gapCount, type Fills, type Table } from '../../table/table.ts';

export function incompleteRows({ columns, rowCount }: Table): number[] {
  return range(rowCount).filter((row) => columns.some(({ missing }) => missing[row]));
}

/** The rows that have something to learn from. */
export function informativeRows({ columns, rowCount }: Table): number[] {
  return range(rowCount).filter((row) => columns.some(({ missing }) => !missing[row]));
}

/** The value for a column in the i-th row of a chunk. */
export type ValueAt = (i: number, column: number) => number;

/** Collects one draw from rows that arrive in order, a chunk at a time. */
export class FillSheet {
  readonly fills: Fills;
  private readonly table: Table;
  private readonly written: Int32Array;

  constructor(table: Table) {
    this.table = table;
    this.fills = table.columns.map((column) => new Float64Array(gapCount(column)));
    this.written = new Int32Array(table.columns.length);
  }

  write(rows: readonly number[], valueAt: ValueAt): void {
    rows.forEach((row, i) =>
      this.table.columns.forEach(({ missing }, j) => {
        if (missing[row]) this.fills[j][this.written[j]++] = valueAt(i, j);
      }),
    );
  }
}

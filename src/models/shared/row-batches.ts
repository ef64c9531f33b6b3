// For methods in which a row's result depends on the other rows of its batch.
import { range } from '../../math/arrays.ts';
import type { Random } from '../../math/random.ts';
import { gapRows, type Fills } from '../../table/table.ts';
import type { Encoding } from './encoding.ts';

/** Deals all the rows at random into batches of nearly equal size, none above `most`. */
export function dealRows(rowCount: number, most: number, random: Random): number[][] {
  const count = Math.ceil(rowCount / most);
  const order = random.shuffled(range(rowCount));
  const edge = (k: number): number => Math.floor((k * rowCount) / count);
  return range(count).map((k) => order.slice(edge(k), edge(k + 1)).sort((a, b) => a - b));
}

/** Collects fills from batches of encoded rows that arrive in any order. */
export class BatchFills {
  private readonly encoding: Encoding;
  private readonly columns: Float64Array[];

  constructor(encoding: Encoding) {
    this.encoding = encoding;
    this.columns = encoding.table.columns.map(({ values }) => values.slice());
  }

  write(rows: readonly number[], encoded: Float32Array): void {
    const { table, dimensions } = this.encoding;
    table.columns.forEach(({ missing }, j) =>
      rows.forEach((row, i) => {
        if (missing[row])
          this.columns[j][row] = this.encoding.decode(encoded.subarray(i * dimensions), j);
      }),
    );
  }

  get fills(): Fills {
    return this.encoding.table.columns.map((column, j) =>
      Float64Array.from(gapRows(column), (row) => this.columns[j][row]),
    );
  }
}

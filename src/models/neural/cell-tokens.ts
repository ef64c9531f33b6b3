// One token for each cell of a row, for the methods that attend across columns.
import { lookUp } from '../../kernels/ops/sparse.ts';
import * as tf from '../../kernels/tf.ts';
import type { Parameters } from '../../nn/parameters.ts';
import { writtenTensor } from '../../nn/tensors.ts';
import type { Table } from '../../table/table.ts';
import type { Encoding } from '../shared/encoding.ts';

export interface Cells {
  /** [rows, columns, 1]: the scaled number, or 0 for a category or a gap. */
  numbers: tf.Tensor;
  /** [rows, columns, size]: the embedding of the cell's category, or of its column if it is a number. */
  embedded: tf.Tensor;
}

/** The embeddings of some of an encoding's columns. `source` supplies the values. */
export function cellEmbedding(
  parameters: Parameters,
  encoding: Encoding,
  columns: number[],
  size: number,
): (rows: readonly number[], source: Table) => Cells {
  const table = parameters.normal([encoding.dimensions, size], 0.5);
  return (rows, source) => {
    const indices = new Int32Array(rows.length * columns.length);
    const numbers = writtenTensor([rows.length, columns.length, 1], (scaled) =>
      columns.forEach((j, place) => {
        const { kind, start, codes, scale } = encoding.spans[j];
        const { values } = source.columns[j];
        const isNumber = kind === 'number';
        for (let i = 0, cell = place; i < rows.length; i++, cell += columns.length) {
          const value = values[rows[i]];
          indices[cell] = isNumber ? start : start + Math.max(0, codes.indexOf(value));
          scaled[cell] = isNumber ? (value - scale.centre) / scale.spread || 0 : 0;
        }
      }),
    );
    return { numbers, embedded: lookUp(table, indices, [rows.length, columns.length]) };
  };
}

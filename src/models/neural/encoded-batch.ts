import * as tf from '../../kernels/tf.ts';
import type { Encoding } from '../shared/encoding.ts';

export interface EncodedBatch {
  /** [rows, coordinates], with zeros in the gaps. */
  values: tf.Tensor;
  /** [rows, columns], 1 where a cell is observed. */
  observed: tf.Tensor;
}

/** `source` may supply other values, such as a first filling. The mask stays the encoding's own. */
export function encodedBatch(
  encoding: Encoding,
  rows: readonly number[],
  source = encoding.table,
): EncodedBatch {
  return {
    values: tf.tensor(encoding.encode(rows, source), [rows.length, encoding.dimensions]),
    observed: tf.tensor(encoding.observed(rows), [rows.length, encoding.spans.length]),
  };
}

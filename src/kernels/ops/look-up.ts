import * as tf from '../tf.ts';
import { customOp } from './custom-op.ts';

/** Rows of a table, as [...shape, width]. The stock gather has no gradient on WASM. */
export function lookUp(table: tf.Tensor, indices: Int32Array, shape: number[]): tf.Tensor {
  const width = table.shape[1] ?? 1;
  return customOp(
    { table },
    () => ({
      outputs: [tf.reshape(tf.gather(table, tf.tensor1d(indices, 'int32')), [...shape, width])],
      saved: [],
    }),
    ([upstream]) => ({
      table: () =>
        tf.scatterND(
          tf.tensor2d(indices, [indices.length, 1], 'int32'),
          tf.reshape(upstream, [indices.length, width]),
          table.shape,
        ),
    }),
  )[0];
}

import { onWebGpu } from '../backends.ts';
import { dispatch, groupsFor } from '../gpu/dispatch.ts';
import * as tf from '../tf.ts';
import { traced } from '../trace/recorder.ts';
import { allocateInHeap, simd } from '../wasm/module.ts';
import source from '../wgsl/sparse-product.wgsl?raw';
import { allocate, customOp, demand } from './custom-op.ts';

const KERNEL = { name: 'sparse-product', sources: [source] };
/** Rows are numbered in floats, which are exact up to this. */
const MOST_ROWS = 2 ** 24;

/** A sparse matrix. Each entry carries a row of its input, times a weight, to a row of its output. */
export interface SparseMap {
  /** Their count; each one's source, target and weight; and spare room, so that its length seldom changes. */
  entries: Float32Array;
  /** The rows of its output. */
  rows: number;
}

/** The entries by target or, as `side` 0 asks, by source, as sparse-product.wgsl reads them. */
function byRow({ entries }: SparseMap, rows: number, side: 0 | 1): tf.Tensor {
  const end = 1 + 3 * entries[0];
  const packed = new Float32Array(rows + 1 + entries.length);
  for (let at = 1; at < end; at += 3) packed[entries[at + side] + 1]++;
  for (let row = 0; row < rows; row++) packed[row + 1] += packed[row];
  const next = packed.slice(0, rows);
  for (let at = 1; at < end; at += 3) {
    const place = rows + 1 + 2 * next[entries[at + side]]++;
    packed[place] = entries[at + 1 - side];
    packed[place + 1] = entries[at + 2];
  }
  return tf.tensor(packed);
}

function apply(entries: tf.Tensor, x: tf.Tensor, rows: number, isTransposed: boolean): tf.Tensor {
  const shape = [rows, x.size / x.shape[0]];
  const output = onWebGpu() ? allocate(shape) : allocateInHeap(shape, { cleared: true });
  if (onWebGpu())
    dispatch(KERNEL, {
      buffers: [entries, x, output],
      integers: shape,
      workgroups: groupsFor(output.size),
    });
  else simd('sparseProduct', entries, x, output, shape[1], Number(isTransposed));
  return output;
}

const product = traced(
  (forwards: tf.Tensor, backwards: tf.Tensor, x: tf.Tensor, rows: number): tf.Tensor =>
    customOp(
      { x },
      () => ({ outputs: [apply(forwards, x, rows, false)], saved: [backwards] }),
      ([upstream], [entries]) => ({ x: () => apply(entries, upstream, x.shape[0], true) }),
    )[0],
);

/** The map times x, [rows, width]. It is differentiable in x, which the stock gather is not on WASM. */
export function sparseProduct(map: SparseMap, x: tf.Tensor): tf.Tensor {
  const { entries, rows } = map;
  demand(Math.max(rows, x.shape[0], entries[0]) <= MOST_ROWS, 'the sparse map is too large');
  if (onWebGpu()) return product(byRow(map, rows, 1), byRow(map, x.shape[0], 0), x, rows);
  const both = tf.tensor(entries);
  return product(both, both, x, rows);
}

/** Collects a map from the entries that `list` adds. */
export function sparseMap(
  rows: number,
  list: (add: (from: number, to: number, weight: number) => void) => void,
): SparseMap {
  let entries = new Float32Array(256);
  let end = 1;
  list((from, to, weight) => {
    if (end + 3 > entries.length) {
      const full = entries;
      entries = new Float32Array(2 * full.length);
      entries.set(full);
    }
    entries[end++] = from;
    entries[end++] = to;
    entries[end++] = weight;
  });
  entries[0] = (end - 1) / 3;
  return { entries, rows };
}

/** Rows of a table, as [...shape, width]. */
export function lookUp(table: tf.Tensor, indices: ArrayLike<number>, shape: number[]): tf.Tensor {
  const map = sparseMap(indices.length, (add) => {
    for (let k = 0; k < indices.length; k++) add(indices[k], k, 1);
  });
  return tf.reshape(sparseProduct(map, table), [...shape, table.shape[1] ?? 1]);
}

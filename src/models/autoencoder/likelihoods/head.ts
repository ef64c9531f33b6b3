import type * as tf from '../../../kernels/tf.ts';
import type { Scale } from '../../../math/statistics.ts';
import { tensorOf } from '../../../nn/tensors.ts';
import type { CellDistribution } from './distribution.ts';

export type Likelihood = 'real' | 'positive' | 'count' | 'categorical' | 'ordinal';

export interface TypedColumn {
  /** Its place in the table. */
  index: number;
  likelihood: Likelihood;
  /** The observed categories, in order. */
  codes: number[];
  /** Of all its observed values, after `transformed`. */
  scale: Scale;
}

/** Rows in the columns' own units, with NaN at the gaps. */
export interface TypedRows {
  rows: readonly Float64Array[];
  /** How the rows are arranged in a tensor, before its last axis. */
  shape: number[];
  /** μ′ and σ′ of each column. */
  scales: readonly Scale[];
}

/** One output of the decoder. */
export interface Output {
  column: number;
  /** In HI-VAE a location sees the row's latent code and its cluster, and a shape sees the cluster alone. */
  role: 'location' | 'shape';
  /** Where its bias should start. */
  start?: number;
}

/** The likelihood of all the columns of one type. */
export interface Head {
  outputs: Output[];
  /** log p(x | outputs) of each of its columns. At a gap it is finite, and means nothing. */
  logLikelihoods: (outputs: tf.Tensor, data: TypedRows) => tf.Tensor;
  /** Of its k-th column, from one row of its outputs. */
  distribution: (outputs: Float32Array, k: number, scale: Scale) => CellDistribution;
}

export function transformed(
  { likelihood }: Pick<TypedColumn, 'likelihood'>,
  value: number,
): number {
  return likelihood === 'positive' || likelihood === 'count' ? Math.log1p(value) : value;
}

export function softplus(x: number): number {
  return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
}

/** A tensor with one entry for each row and slot, computed from the slot's cell. It is 0 at a gap. */
export function cellTensor<Slot extends { index: number }>(
  { rows, shape }: TypedRows,
  slots: readonly Slot[],
  entry: (value: number, slot: Slot) => number,
): tf.Tensor {
  const width = slots.length;
  return tensorOf([...shape, width], (place) => {
    const slot = slots[place % width];
    const value = rows[(place / width) | 0][slot.index];
    return Number.isNaN(value) ? 0 : entry(value, slot);
  });
}

import type * as tf from '../../../kernels/tf.ts';
import type { Scale } from '../../../math/statistics.ts';
import { writtenTensor } from '../../../nn/tensors.ts';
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
  /** The same cells column by column, after `transformed`. */
  columns: readonly Float64Array[];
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

/** What to make of a column's cells: their standardised values, or 1 where they lie within bounds. */
export type Reading = { index: number } & (Scale | { low: number; high: number });

export function isBetween(index: number, low = -Infinity, high = Infinity): Reading {
  return { index, low, high };
}

/** A tensor with one entry for each row and reading. It is 0 at a gap. */
export function cellTensor({ columns, shape }: TypedRows, readings: readonly Reading[]): tf.Tensor {
  const width = readings.length;
  return writtenTensor([...shape, width], (entries) =>
    readings.forEach((reading, k) => {
      const cells = columns[reading.index];
      if ('low' in reading) {
        const { low, high } = reading;
        for (let i = 0; i < cells.length; i++)
          entries[i * width + k] = Number(cells[i] >= low) & Number(cells[i] <= high);
      } else {
        const { centre, spread } = reading;
        for (let i = 0; i < cells.length; i++)
          entries[i * width + k] = (cells[i] - centre) / spread || 0;
      }
    }),
  );
}

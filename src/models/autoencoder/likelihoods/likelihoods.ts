// HI-VAE's typed encoding and its five likelihoods, for any VAE over a mixed table.
// Numbers in this folder follow Nazábal, Olmos, Ghahramani and Valera (2020).
import * as tf from '../../../kernels/tf.ts';
import { knownOf } from '../../../math/arrays.ts';
import { isConstant, scaleOf, type Scale } from '../../../math/statistics.ts';
import type { Parameters } from '../../../nn/parameters.ts';
import {
  hasLevels,
  observedCodes,
  observedValues,
  type Column,
  type Table,
} from '../../../table/table.ts';
import type { CellDistribution } from './distribution.ts';
import {
  cellTensor,
  isBetween,
  transformed,
  type Head,
  type Likelihood,
  type Output,
  type TypedColumn,
  type TypedRows,
} from './head.ts';
import { categoricalHead, ordinalHead } from './level-heads.ts';
import { normalHead, poissonHead, type SpreadLink } from './number-heads.ts';

/** `numberLikelihood` chooses among real, positive and count. */
export function typeColumns(
  { columns }: Table,
  numberLikelihood: (column: Column) => Likelihood,
): TypedColumn[] {
  return columns.map((column, index) => {
    const levelLikelihood = column.type === 'ordinal' ? 'ordinal' : 'categorical';
    const likelihood = hasLevels(column) ? levelLikelihood : numberLikelihood(column);
    const scale = scaleOf(
      observedValues(column).map((value) => transformed({ likelihood }, value)),
    );
    return { index, likelihood, scale, codes: hasLevels(column) ? observedCodes(column) : [] };
  });
}

export function rawRows({ columns }: Table, rows: readonly number[]): Float64Array[] {
  return rows.map((row) => {
    const cells = new Float64Array(columns.length);
    for (let j = 0; j < cells.length; j++) cells[j] = columns[j].values[row];
    return cells;
  });
}

export class Likelihoods {
  readonly columns: TypedColumn[];
  /** The encoded row: one slot for a number, and one for each level otherwise. */
  readonly inputs: (TypedColumn & { code: number })[];
  /** What the decoder must give, in order. */
  readonly outputs: Output[] = [];
  private readonly heads: { head: Head; columns: TypedColumn[] }[] = [];
  /** For each column: its head, where that head's outputs start, and its own place in the head. */
  private readonly places: { head: Head; start: number; k: number }[] = [];

  constructor(parameters: Parameters, columns: TypedColumn[], link: SpreadLink) {
    this.columns = columns;
    this.inputs = columns.flatMap((column) =>
      (column.codes.length > 0 ? column.codes : [NaN]).map((code) => ({ ...column, code })),
    );
    const add = (likelihoods: Likelihood[], build: (own: TypedColumn[]) => Head): void => {
      const own = columns.filter(({ likelihood }) => likelihoods.includes(likelihood));
      if (own.length === 0) return;
      const head = build(own);
      own.forEach(({ index }, k) => (this.places[index] = { head, start: this.outputs.length, k }));
      this.heads.push({ head, columns: own });
      this.outputs.push(...head.outputs);
    };
    add(['real', 'positive'], (own) => normalHead(own, link));
    add(['count'], poissonHead);
    add(['categorical'], (own) => categoricalHead(parameters, own));
    add(['ordinal'], (own) => ordinalHead(parameters, own));
  }

  /** Rows on the whole table's scales. */
  typed(rows: readonly Float64Array[], shape = [rows.length]): TypedRows {
    const columns = this.columns.map((column) => {
      const cells = new Float64Array(rows.length);
      for (let i = 0; i < cells.length; i++) cells[i] = transformed(column, rows[i][column.index]);
      return cells;
    });
    return { rows, columns, shape, scales: this.columns.map(({ scale }) => scale) };
  }

  /** §2.2: rows on the scales of their own observed cells, where those vary. */
  typedAsBatch(rows: readonly Float64Array[]): TypedRows {
    const data = this.typed(rows);
    const scales = this.columns.map(({ index, codes, scale }) => {
      if (codes.length > 0) return scale;
      const seen = knownOf(data.columns[index]);
      return isConstant(seen) ? scale : scaleOf(seen);
    });
    return { ...data, scales };
  }

  /** Eq. 4's x̃, [rows, inputs]: standardised numbers, one-hot and thermometer codes, 0 at gaps. */
  encode(data: TypedRows): tf.Tensor {
    const readings = this.inputs.map(({ index, likelihood, code }) => {
      if (likelihood === 'categorical') return isBetween(index, code, code);
      return likelihood === 'ordinal' ? isBetween(index, code) : { index, ...data.scales[index] };
    });
    return cellTensor(data, readings);
  }

  observed(data: TypedRows, columns = this.columns): tf.Tensor {
    return cellTensor(
      data,
      columns.map(({ index }) => isBetween(index)),
    );
  }

  /** Eq. 6: Σ log p(x_d | outputs) over each row's observed cells. The last axis is dropped. */
  logLikelihood(outputs: tf.Tensor, data: TypedRows): tf.Tensor {
    const widths = this.heads.map(({ head }) => head.outputs.length);
    const parts = widths.length > 1 ? tf.split(outputs, widths, outputs.rank - 1) : [outputs];
    return this.heads
      .map(({ head, columns }, h) =>
        tf.sum(tf.mul(head.logLikelihoods(parts[h], data), this.observed(data, columns)), -1),
      )
      .reduce((a, b) => tf.add(a, b));
  }

  /** A column's distribution, from row `row` of the decoder's outputs. */
  distribution(
    outputs: Float32Array,
    row: number,
    column: number,
    scale: Scale = this.columns[column].scale,
  ): CellDistribution {
    const { head, start, k } = this.places[column];
    return head.distribution(outputs.subarray(row * this.outputs.length + start), k, scale);
  }
}

// The partial view of data: a case is a list of observations, each with an index and a value.
import { sparseMap, type SparseMap } from '../../../kernels/ops/sparse.ts';
import * as tf from '../../../kernels/tf.ts';
import type { denseLayer, Layer } from '../../../nn/layers.ts';
import type { Parameters } from '../../../nn/parameters.ts';

/** Where a value stands. In a plain table the time means nothing. */
export interface Index {
  channel: number;
  /** From 0 to 1. */
  time: number;
}

export interface Observation extends Index {
  /** From −1 to 1. */
  value: number;
}

export interface Case {
  observations: Observation[];
  /** Its class; NaN if that is unknown. */
  label: number;
}

/** A batch's observed values, one case after another, as [`indexCount`, 1]. */
export function valuesOf(cases: Observation[][], count = indexCount(cases)): tf.Tensor {
  const values = new Float32Array(count);
  let k = 0;
  for (const own of cases) for (const { value } of own) values[k++] = value;
  return tf.tensor(values, [count, 1]);
}

/** A map over a batch's indices. `list` adds the entries of the k-th, which belongs to case b. */
export function mapOver(
  cases: Index[][],
  rows: number,
  list: (
    add: (from: number, to: number, weight: number) => void,
    index: Index,
    k: number,
    b: number,
  ) => void,
): SparseMap {
  let k = 0;
  return sparseMap(rows, (add) =>
    cases.forEach((own, b) => own.forEach((index) => list(add, index, k++, b))),
  );
}

export function countOf(cases: Index[][]): number {
  return cases.reduce((total, { length }) => total + length, 0);
}

/** The rows of a tensor with one for each index. Some are spare, so that most batches share a shape and a plan. */
export function indexCount(cases: Index[][]): number {
  const count = Math.max(1, countOf(cases));
  const unit = 2 ** Math.max(0, Math.floor(Math.log2(count)) - 1);
  return unit * Math.ceil(count / unit);
}

/** How one kind of data enters and leaves a network. */
export interface Form {
  /** Embeds values at their indices as [cases, size]. It is differentiable in the values. */
  reader: (
    parameters: Parameters,
    size: number,
    layerOf?: typeof denseLayer,
  ) => (cases: Index[][], values: tf.Tensor) => tf.Tensor;
  /** g: from codes, [codes, latent], to complete cases, [codes, cells]. */
  decoder: (parameters: Parameters, latent: number) => Layer;
  /** Reads complete cases, laid end to end, at a batch's indices. */
  sampling: (cases: Index[][]) => SparseMap;
}

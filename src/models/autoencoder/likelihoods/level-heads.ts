import * as tf from '../../../kernels/tf.ts';
import { logistic, softmax } from '../../../math/statistics.ts';
import { Groups } from '../../../nn/groups.ts';
import type { Parameters } from '../../../nn/parameters.ts';
import {
  cellTensor,
  isBetween,
  softplus,
  type Head,
  type Output,
  type TypedColumn,
} from './head.ts';

const LEAST_PROBABILITY = 1e-6;

/** One slot for each level but the first. */
function upperLevels(columns: TypedColumn[]): { index: number; k: number; code: number }[] {
  return columns.flatMap(({ index, codes }, k) =>
    codes.slice(1).map((code) => ({ index, k, code })),
  );
}

/** Eq. 11, without its minus signs: a softmax whose first logit is fixed at 0. */
export function categoricalHead(parameters: Parameters, columns: TypedColumn[]): Head {
  const slots = upperLevels(columns);
  const owners = slots.map(({ k }) => k);
  const starts = columns.map((_, k) => owners.indexOf(k));
  const groups = new Groups(parameters, owners);
  return {
    outputs: slots.map(({ index }) => ({ column: index, role: 'location' })),
    logLikelihoods(logits, data) {
      const { members, logTotals } = groups.logSoftmax(logits, 1);
      const isLevel = cellTensor(
        data,
        slots.map(({ index, code }) => isBetween(index, code, code)),
      );
      const isFirst = cellTensor(
        data,
        columns.map(({ index, codes }) => isBetween(index, codes[0], codes[0])),
      );
      return tf.sub(groups.sum(tf.mul(members, isLevel)), tf.mul(isFirst, logTotals));
    },
    distribution(logits, k) {
      const { codes } = columns[k];
      const chances = softmax([0, ...logits.subarray(starts[k], starts[k] + codes.length - 1)]);
      return { kind: 'levels', codes, chances: [...chances] };
    },
  };
}

/** Eqs. 12 and 13: the chance of each level when P(x ≤ r) = σ(θ_r − h). */
export function ordinalChances(thresholds: number[], h: number): number[] {
  const cumulative = [0, ...thresholds.map((theta) => logistic(theta - h)), 1];
  return cumulative.slice(1).map((upTo, r) => upTo - cumulative[r]);
}

/** The outputs are each column's h, then the steps whose running sums are the thresholds θ. */
export function ordinalHead(parameters: Parameters, columns: TypedColumn[]): Head {
  // The step of a slot leads to the threshold just below its level.
  const slots = upperLevels(columns).map((slot, place, all) => {
    const before = all[place - 1];
    return { ...slot, below: before?.k === slot.k ? before.code : columns[slot.k].codes[0] };
  });
  const owners = slots.map(({ k }) => k);
  const starts = columns.map((_, k) => columns.length + owners.indexOf(k));
  const groups = new Groups(parameters, owners);
  return {
    outputs: [
      ...columns.map(({ index }): Output => ({ column: index, role: 'location' })),
      ...slots.map(({ index }): Output => ({ column: index, role: 'shape' })),
    ],
    logLikelihoods(outputs, data) {
      const [h, raw] = tf.split(outputs, [columns.length, slots.length], outputs.rank - 1);
      const steps = tf.softplus(raw);
      // Eq. 13: P(x ≤ r) = σ(θ_r − h), [rows, columns]
      const cumulative = (passed: tf.Tensor): tf.Tensor =>
        tf.sigmoid(tf.sub(groups.sum(tf.mul(steps, passed)), h));
      const upper = cumulative(
        cellTensor(
          data,
          slots.map(({ index, below }) => isBetween(index, below)),
        ),
      );
      const lower = cumulative(
        cellTensor(
          data,
          slots.map(({ index, code }) => isBetween(index, code)),
        ),
      );
      const isTop = cellTensor(
        data,
        columns.map(({ index, codes }) => isBetween(index, codes.at(-1))),
      );
      const hasBelow = cellTensor(
        data,
        columns.map(({ index, codes }) => isBetween(index, codes[1] ?? Infinity)),
      );
      // Eq. 12: P(x = r) = P(x ≤ r) − P(x ≤ r − 1)
      const chance = tf.sub(tf.maximum(upper, isTop), tf.mul(hasBelow, lower));
      return tf.log(tf.add(tf.relu(chance), LEAST_PROBABILITY));
    },
    distribution(outputs, k) {
      const { codes } = columns[k];
      let theta = 0;
      const thresholds = codes.slice(1).map((_, r) => (theta += softplus(outputs[starts[k] + r])));
      return { kind: 'levels', codes, chances: ordinalChances(thresholds, outputs[k]) };
    },
  };
}

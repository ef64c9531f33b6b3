import * as tf from '../../../kernels/tf.ts';
import { logFactorial } from '../../../math/distributions.ts';
import { logDensity } from '../../../nn/probability.ts';
import {
  cellTensor,
  softplus,
  transformed,
  type Head,
  type Output,
  type TypedColumn,
} from './head.ts';

const LEAST_RATE = 1e-6;

/** What a softplus output stands for, and the floor that is added to it. */
export interface SpreadLink {
  gives: 'variance' | 'spread';
  floor: number;
}

/** Real columns are normal. For positive ones, log(1 + x) is. */
export function normalHead(columns: TypedColumn[], { gives, floor }: SpreadLink): Head {
  const outputsOf = (role: Output['role']): Output[] =>
    columns.map(({ index }) => ({ column: index, role }));
  return {
    outputs: [...outputsOf('location'), ...outputsOf('shape')],
    logLikelihoods(outputs, data) {
      const [mean, raw] = tf.split(outputs, 2, outputs.rank - 1);
      const linked = tf.add(tf.softplus(raw), floor);
      const standard = cellTensor(data, columns, (value, column) => {
        const { centre, spread } = data.scales[column.index];
        return (transformed(column, value) - centre) / spread;
      });
      const logJacobian = cellTensor(
        data,
        columns,
        (value, { index, likelihood }) =>
          Math.log(data.scales[index].spread) + (likelihood === 'positive' ? Math.log1p(value) : 0),
      );
      return tf.sub(
        logDensity(standard, { mean, spread: gives === 'variance' ? tf.sqrt(linked) : linked }),
        logJacobian,
      );
    },
    distribution(outputs, k, { centre, spread }) {
      const linked = softplus(outputs[columns.length + k]) + floor;
      return {
        kind: columns[k].likelihood === 'positive' ? 'log-normal' : 'normal',
        mean: centre + spread * outputs[k],
        spread: spread * (gives === 'variance' ? Math.sqrt(linked) : linked),
      };
    },
  };
}

/** The rate is not rescaled, so its bias starts at a typical count, which few steps could reach. */
export function poissonHead(columns: TypedColumn[]): Head {
  return {
    outputs: columns.map(({ index, scale }) => {
      const typical = Math.expm1(scale.centre);
      return { column: index, role: 'location', start: typical + Math.log(-Math.expm1(-typical)) };
    }),
    logLikelihoods(outputs, data) {
      const rate = tf.add(tf.softplus(outputs), LEAST_RATE);
      const counts = cellTensor(data, columns, (count) => count);
      return tf.sub(
        tf.sub(tf.mul(counts, tf.log(rate)), rate),
        cellTensor(data, columns, logFactorial),
      );
    },
    distribution: (outputs, k) => ({ kind: 'poisson', rate: softplus(outputs[k]) + LEAST_RATE }),
  };
}

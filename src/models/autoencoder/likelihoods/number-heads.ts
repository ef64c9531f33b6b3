import * as tf from '../../../kernels/tf.ts';
import { logFactorial } from '../../../math/distributions.ts';
import { logDensity } from '../../../nn/probability.ts';
import { tensorOf } from '../../../nn/tensors.ts';
import { cellTensor, softplus, type Head, type Output, type TypedColumn } from './head.ts';

const LEAST_RATE = 1e-6;

/** What a softplus output stands for, and the floor that is added to it. */
export interface SpreadLink {
  gives: 'variance' | 'spread';
  floor: number;
}

/** Eq. 8: real columns are normal. Eq. 9: for positive ones, log(1 + x) is. */
export function normalHead(columns: TypedColumn[], { gives, floor }: SpreadLink): Head {
  const outputsOf = (role: Output['role']): Output[] =>
    columns.map(({ index }) => ({ column: index, role }));
  return {
    outputs: [...outputsOf('location'), ...outputsOf('shape')],
    logLikelihoods(outputs, data) {
      // Each is [rows, columns].
      const [mean, raw] = tf.split(outputs, 2, outputs.rank - 1);
      const linked = tf.add(tf.softplus(raw), floor);
      const scales = columns.map(({ index }) => ({ index, ...data.scales[index] }));
      const standard = cellTensor(data, scales);
      // log σ′ and, in a positive column, log(1 + x) = σ′·standard + μ′
      const isLog = (k: number): number => Number(columns[k].likelihood === 'positive');
      const logJacobian = tf.add(
        tf.mul(
          standard,
          scales.map(({ spread }, k) => isLog(k) * spread),
        ),
        scales.map(({ centre, spread }, k) => Math.log(spread) + isLog(k) * centre),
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
        // §2.2, denormalisation: N(σ′μ + μ′, σ′²σ²)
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
      // λ, [rows, columns]
      const rate = tf.add(tf.softplus(outputs), LEAST_RATE);
      const countAt = (place: number): number =>
        data.rows[Math.floor(place / columns.length)][columns[place % columns.length].index] || 0;
      const counts = tensorOf([...data.shape, columns.length], countAt);
      // Eq. 10: log p = x log λ − λ − log x!
      return tf.sub(
        tf.sub(tf.mul(counts, tf.log(rate)), rate),
        tensorOf(counts.shape, (place) => logFactorial(countAt(place))),
      );
    },
    distribution: (outputs, k) => ({ kind: 'poisson', rate: softplus(outputs[k]) + LEAST_RATE }),
  };
}

import { applyNetwork, networkInputs, type ScoreNetwork } from '../../../kernels/score-network.ts';
import * as tf from '../../../kernels/tf.ts';
import type { Random } from '../../../math/random.ts';
import { meanWhere } from '../../../nn/probability.ts';
import type { Encoding } from '../../shared/encoding.ts';
import { skip, timeFeatures } from './velocity-model.ts';

/** A row that has something to learn from. */
export interface TrainingRow {
  row: number;
  observed: number[];
}

export interface Batch {
  times: number[];
  /** x_t on the targets, the data on the conditions, zero where the table has a gap. */
  values: Float32Array;
  context: Float32Array;
  /** What the network should output, and 1 where that counts. */
  wanted: Float32Array;
  isTarget: Float32Array;
}

/** Makes its own gaps: some observed columns of each row pose as the missing ones. */
export function drawBatch(
  encoding: Encoding,
  rows: TrainingRow[],
  size: number,
  random: Random,
): Batch {
  const { dimensions, spans, values: encoded } = encoding;
  // Each is [size, coordinates].
  const [values, wanted, isTarget] = [0, 1, 2].map(() => new Float32Array(size * dimensions));
  // [size, 2, columns]: the flags of the conditions, then those of the targets
  const context = new Float32Array(size * 2 * spans.length);
  const times: number[] = [];
  for (let i = 0; i < size; i++) {
    const { row, observed } = random.pick(rows);
    const forced = random.pick(observed);
    // Squared, because most real rows lack only a few cells.
    const targetShare = random.uniform() ** 2;
    // Late times are drawn more often, because that is where fine structure is decided.
    const t = (times[i] = Math.sqrt(random.uniform()));
    const skipped = skip(t);
    for (const j of observed) {
      const { start, width } = spans[j];
      const target = j === forced || random.uniform() < targetShare;
      context[(2 * i + Number(target)) * spans.length + j] = 1;
      for (let k = start; k < start + width; k++) {
        const cell = i * dimensions + k;
        const x = (values[cell] = encoded[row * dimensions + k]);
        if (!target) continue;
        const z = random.normal();
        values[cell] = (1 - t) * z + t * x;
        wanted[cell] = x - z - skipped * values[cell];
        isTarget[cell] = 1;
      }
    }
  }
  return { times, values, context, wanted, isTarget };
}

/** The mean squared error of the predicted velocity x − z, over the targets alone. */
export function velocityLoss(network: ScoreNetwork, batch: Batch): tf.Scalar {
  const rows = batch.times.length;
  const dimensions = batch.values.length / rows;
  // [rows, coordinates + waves + 2·columns + time features]
  const inputs = networkInputs(tf.tensor(batch.values, [rows, dimensions]), network.periodic, [
    tf.tensor(batch.context, [rows, batch.context.length / rows]),
    tf.tensor(batch.times.map(timeFeatures)),
  ]);
  // [rows, coordinates]
  const error = tf.sub(applyNetwork(network, inputs), tf.tensor(batch.wanted, [rows, dimensions]));
  return meanWhere(tf.square(error), tf.tensor(batch.isTarget, [rows, dimensions]));
}

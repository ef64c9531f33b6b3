import { applyNetwork, networkInputs, type ScoreNetwork } from '../../../kernels/score-network.ts';
import * as tf from '../../../kernels/tf.ts';
import { range } from '../../../math/arrays.ts';
import type { Random } from '../../../math/random.ts';
import type { Layer } from '../../../nn/layers.ts';
import { meanWhere } from '../../../nn/probability.ts';
import { coinFlips, normals, uniforms } from '../../../nn/tensors.ts';
import type { Encoding } from '../../shared/encoding.ts';
import { encodedBatch } from '../encoded-batch.ts';
import { mix } from '../mixed-head.ts';
import { skip, timeFeatures } from './velocity-model.ts';

/** A row that has something to learn from. */
export interface TrainingRow {
  row: number;
  observed: number[];
}

export interface Batch {
  times: number[];
  /** x_t on the targets, the data on the conditions, zero where the table has a gap: [size, coordinates]. */
  values: tf.Tensor;
  /** [size, 2·columns]: the flags of the conditions, then those of the targets. */
  context: tf.Tensor;
  /** What the network should output, and 1 where that counts. */
  wanted: tf.Tensor;
  isTarget: tf.Tensor;
}

/** Makes its own gaps: some observed columns of each row pose as the missing ones. `spread` gives each coordinate its column's entry. */
export function drawBatch(
  { encoding, spread }: { encoding: Encoding; spread: Layer },
  rows: TrainingRow[],
  size: number,
  random: Random,
): Batch {
  const picked = range(size).map(() => random.pick(rows));
  const { values: x, observed } = encodedBatch(
    encoding,
    picked.map(({ row }) => row),
  );
  const forced = tf.tensor(
    picked.map((each) => random.pick(each.observed)),
    [size, 1],
  );
  const isForced = tf.cast(tf.equal(forced, tf.range(0, encoding.spans.length)), 'float32');
  // Squared, because most real rows lack only a few cells.
  const targetShare = tf.square(uniforms([size, 1], random));
  const targets = tf.mul(
    observed,
    tf.maximum(isForced, coinFlips(observed.shape, targetShare, random)),
  );
  // Late times are drawn more often, because that is where fine structure is decided.
  const times = picked.map(() => Math.sqrt(random.uniform()));
  const isTarget = spread(targets);
  const z = normals(x.shape, random);
  // x_t = (1 − t)·z + t·x
  const values = mix(isTarget, mix(tf.tensor(times, [size, 1]), x, z), x);
  return {
    times,
    values,
    context: tf.concat([tf.sub(observed, targets), targets], 1),
    wanted: tf.sub(tf.sub(x, z), tf.mul(tf.tensor(times.map(skip), [size, 1]), values)),
    isTarget,
  };
}

/** The mean squared error of the predicted velocity x − z, over the targets alone. */
export function velocityLoss(
  network: ScoreNetwork,
  { times, values, context, wanted, isTarget }: Batch,
): tf.Scalar {
  // [size, coordinates + waves + 2·columns + time features]
  const inputs = networkInputs(values, network.periodic, [
    context,
    tf.tensor(times.map(timeFeatures)),
  ]);
  return meanWhere(tf.square(tf.sub(applyNetwork(network, inputs), wanted)), isTarget);
}

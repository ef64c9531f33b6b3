import { advance, type SamplerNetwork } from '../../../kernels/sampler/stages.ts';
import * as tf from '../../../kernels/tf.ts';
import { range } from '../../../math/arrays.ts';
import type { Random } from '../../../math/random.ts';
import { normals, read } from '../../../nn/tensors.ts';
import type { EncodedBatch } from '../../neural/encoded-batch.ts';
import { posteriorStages, type DiffusionGan } from './diffusion-gan.ts';

export interface Reversal {
  /** x̄_T … x̄₀, each [row][coordinate]. The last is the imputed table. */
  states: Float32Array[];
  /** For each step down, D's probability that a cell is observed, [row][column]. */
  verdicts: Float32Array[];
  /** G's last x̂₀, for the observed cells too. */
  predicted: Float32Array;
}

/** Noises the pre-filled rows up to step T, and denoises their gaps down to 0. It never starts from pure noise. */
export async function reverseChain(
  gan: DiffusionGan,
  batch: () => EncodedBatch,
  random: Random,
): Promise<Reversal> {
  const { steps } = gan.schedule;
  const [predicted, ...rest] = await read(() => {
    const { values, observed } = batch();
    // Eq. 5: x₀ … x_T, each [rows, coordinates]
    const forward = [values];
    for (let t = 1; t <= steps; t++) forward.push(gan.noised(forward[t - 1], t - 1, t, random));
    const states: tf.Tensor[] = [];
    const predictions: tf.Tensor[] = [];
    const network: SamplerNetwork = (point, { timeFeatures: [t] }) => {
      // Eq. 7 gives x̄_t, and the sampler then draws x̂_{t−1} by Eq. 6.
      states.push(gan.splice(observed, forward[t], point));
      predictions.push(gan.head.values(gan.generate(states[steps - t], t, random)));
      return predictions[steps - t];
    };
    const free = tf.sub(1, gan.head.groups.spread(observed));
    const [last] = posteriorStages(gan.schedule).reduce<tf.Tensor[]>(
      (points, stage) =>
        advance(points, network, stage, { free, noise: normals(values.shape, random) }),
      [forward[steps]],
    );
    states.push(gan.splice(observed, values, last));
    const verdicts = range(steps).map((k) =>
      tf.sigmoid(gan.judge(states[k], states[k + 1], steps - k)),
    );
    return [predictions[steps - 1], ...states, ...verdicts];
  });
  return { predicted, states: rest.slice(0, steps + 1), verdicts: rest.slice(steps + 1) };
}

// The generative half that the whole family shares: z ~ N(0, I), and a decoder.
import * as tf from '../../../kernels/tf.ts';
import { residualMlp, type Layer } from '../../../nn/layers.ts';
import type { Parameters } from '../../../nn/parameters.ts';
import { standardLogDensity, type Gaussian } from '../../../nn/probability.ts';
import type { TypedColumn } from '../likelihoods/head.ts';
import { Likelihoods } from '../likelihoods/likelihoods.ts';
import type { FamilyOptions } from './options.ts';

const LEAST_SPREAD = 1e-5;

/** From a layer's output: the means, then the spreads before their softplus. */
export function softplusGaussian(output: tf.Tensor): Gaussian {
  const [mean, raw] = tf.split(output, 2, output.rank - 1);
  return { mean, spread: tf.add(tf.softplus(raw), LEAST_SPREAD) };
}

export class DensityModel {
  readonly likelihoods: Likelihoods;
  readonly latent: number;
  readonly variables: tf.Variable[];
  decode: Layer;

  constructor(
    parameters: Parameters,
    columns: TypedColumn[],
    { latent, width, blocks }: FamilyOptions,
  ) {
    this.latent = Math.min(latent, columns.length);
    this.likelihoods = new Likelihoods(parameters, columns, {
      gives: 'spread',
      floor: LEAST_SPREAD,
    });
    [this.decode, this.variables] = parameters.collect(() =>
      residualMlp(parameters, [this.latent, width, this.likelihoods.outputs.length], blocks),
    );
  }

  /**
   * log p(x, z) over the cells that `cells` holds, [rows, S]. `cells` has one entry for each row, or
   * one for each of its S codes.
   */
  logJoint(z: tf.Tensor, cells: readonly Float64Array[], outputs = this.decode(z)): tf.Tensor {
    const data = this.likelihoods.typed(cells, [z.shape[0], cells.length / z.shape[0]]);
    return tf.add(this.likelihoods.logLikelihood(outputs, data), tf.sum(standardLogDensity(z), 2));
  }
}

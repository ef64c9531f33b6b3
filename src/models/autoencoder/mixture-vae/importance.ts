// Imputation and log-likelihoods by importance sampling, for any posterior of the family.
import * as tf from '../../../kernels/tf.ts';
import { argmax, range } from '../../../math/arrays.ts';
import type { Random } from '../../../math/random.ts';
import { logSumExp, softmax } from '../../../math/statistics.ts';
import { gumbels, normals, read, rowOf, tensorOf } from '../../../nn/tensors.ts';
import { mix } from '../../neural/mixed-head.ts';
import { drawValue, modeOf } from '../likelihoods/distribution.ts';
import { logImportanceWeights } from './bounds.ts';
import type { DensityModel } from './density-model.ts';
import { ancestralDraw, type Mixture } from './mixture.ts';

/** A row with nothing observed was never trained on. Its posterior is the prior. */
function orPrior(q: Mixture, rows: readonly Float64Array[]): Mixture {
  const informed = tensorOf([rows.length, 1, 1], (i) =>
    Number(rows[i].some((value) => !Number.isNaN(value))),
  );
  return { ...q, mean: tf.mul(informed, q.mean), spread: mix(informed, q.spread, tf.scalar(1)) };
}

/** Codes drawn for each row, with their weights and what they decode to. */
export class Particles {
  private readonly model: DensityModel;
  private readonly count: number;
  private readonly logWeights: Float32Array;
  private readonly outputs: Float32Array;
  private readonly normalised: Float64Array[] = [];

  constructor(model: DensityModel, count: number, [logWeights, outputs]: Float32Array[]) {
    this.model = model;
    this.count = count;
    this.logWeights = logWeights;
    this.outputs = outputs;
  }

  /** Weighs the codes z, which were drawn from q. */
  static weigh(
    model: DensityModel,
    rows: readonly Float64Array[],
    z: tf.Tensor,
    q: Mixture,
  ): tf.Tensor[] {
    const outputs = model.decode(z);
    return [logImportanceWeights(z, q, model.logJoint(z, rows, outputs)), outputs];
  }

  static async draw(
    model: DensityModel,
    rows: readonly Float64Array[],
    posterior: () => Mixture,
    count: number,
    random: Random,
  ): Promise<Particles> {
    const weighed = await read(() => {
      const q = orPrior(posterior(), rows);
      const { z } = ancestralDraw(
        q,
        normals([rows.length, count, model.latent], random),
        gumbels([rows.length, count, q.mean.shape[1] ?? 1], random),
      );
      return Particles.weigh(model, rows, z, q);
    });
    return new Particles(model, count, weighed);
  }

  private weightsOf(i: number): Float64Array {
    return (this.normalised[i] ??= softmax(rowOf(this.logWeights, this.count, i)));
  }

  /** Eq. 7 as an estimate of log p(x_obs) for row i: log mean w. */
  logEvidence(i: number): number {
    return logSumExp(rowOf(this.logWeights, this.count, i)) - Math.log(this.count);
  }

  /** Resamples one code by its weight, and draws the row's gaps from its decoding. */
  complete(i: number, row: Float64Array, random: Random): Float64Array {
    const particle = i * this.count + random.weighted(this.weightsOf(i));
    const completed = row.slice();
    for (let j = 0; j < row.length; j++)
      if (Number.isNaN(row[j]))
        completed[j] = drawValue(
          this.model.likelihoods.distribution(this.outputs, particle, j),
          random,
        );
    return completed;
  }

  /** The weighted mean of the decoder's means, or the category with the largest weighted chance. */
  bestGuess(i: number, column: number): number {
    const weights = this.weightsOf(i);
    const each = range(this.count).map((k) =>
      this.model.likelihoods.distribution(this.outputs, i * this.count + k, column),
    );
    const { codes } = this.model.likelihoods.columns[column];
    if (codes.length === 0)
      return each.reduce((total, one, k) => total + weights[k] * modeOf(one), 0);
    const chances = codes.map((_, level) =>
      each.reduce(
        (total, one, k) => total + (one.kind === 'levels' ? weights[k] * one.chances[level] : 0),
        0,
      ),
    );
    return codes[argmax(chances)];
  }
}

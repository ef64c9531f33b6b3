import * as tf from '../../../kernels/tf.ts';
import type { Random } from '../../../math/random.ts';
import { logSumExp } from '../../../nn/probability.ts';
import { gumbels, normals } from '../../../nn/tensors.ts';
import {
  ancestralDraw,
  frozen,
  mixtureLogDensity,
  reparametrised,
  stratifiedSample,
  type Mixture,
  type Sample,
} from './mixture.ts';
import type { Bound } from './options.ts';

export function drawSample(
  q: Mixture,
  sampling: Bound['sampling'],
  samples: number,
  random: Random,
): Sample {
  const [rows, components, latent] = q.mean.shape;
  if (sampling === 'stratified') {
    return stratifiedSample(
      q,
      normals([rows, components, Math.ceil(samples / components), latent], random),
    );
  }
  const drawn = ancestralDraw(
    q,
    normals([rows, samples, latent], random),
    gumbels([rows, samples, components], random),
  );
  return { ...drawn, z: reparametrised(drawn.z, q) };
}

/**
 * log w = log p(x_obs, z) − log q(z), with the whole mixture as q. Sticking the landing: gradients
 * reach q's parameters through z alone.
 */
export function logImportanceWeights(z: tf.Tensor, q: Mixture, logJoint: tf.Tensor): tf.Tensor {
  return tf.sub(logJoint, mixtureLogDensity(z, frozen(q)));
}

/** For each row: Σ share·log w, or log Σ share·w. */
export function boundOf(
  logWeights: tf.Tensor,
  logShares: tf.Tensor,
  importanceWeighted: boolean,
): tf.Tensor {
  return importanceWeighted
    ? logSumExp(tf.add(logShares, logWeights), 1)
    : tf.sum(tf.mul(tf.exp(logShares), logWeights), 1, true);
}

// The meta-learned weights v_i = g(ξ_i; w) of GEDI's losses.
import * as tf from '../../../kernels/tf.ts';
import { denseLayer, type Layer } from '../../../nn/layers.ts';
import type { Parameters } from '../../../nn/parameters.ts';
import { stopGradient, tensorOf } from '../../../nn/tensors.ts';

const EMBEDDING = 8;
const PROBE_LENGTH = 0.01;

/** Eq. 18's g: from the objectives' losses, label first, to their weights, both [objectives]. */
export function objectiveWeigher(parameters: Parameters, objectives: number): Layer {
  const embeddings = parameters.normal([objectives, EMBEDDING], 0);
  const layer = denseLayer(parameters, EMBEDDING + 2, 1, 'sigmoid');
  return (losses) => {
    const isLabel = tensorOf([objectives, 1], (objective) => Number(objective === 0));
    return tf.reshape(
      // ξ joins an embedding, a flag for the label and the loss: [objectives, EMBEDDING + 2]
      layer(tf.concat([embeddings, isLabel, tf.expandDims(stopGradient(losses), 1)], 1)),
      [objectives],
    );
  };
}

export interface LookAhead {
  /** θ */
  variables: tf.Variable[];
  /** Every L_i on the training folds. It must be the same function of θ at each call. */
  objectiveLosses: () => tf.Tensor;
  /** L₀ on the held-out fold. */
  heldOutLoss: () => tf.Scalar;
  /** v */
  weights: tf.Tensor;
  /** α */
  rate: number;
}

/**
 * ∂L₀(θ̂)/∂v, for Eq. 20. It is −α·⟨∇L_i(θ), u⟩ with u = ∇L₀(θ̂), and two forward passes along
 * u give that product for every objective at once. θ is left as it was.
 */
export function lookAheadSlopes({
  variables,
  objectiveLosses,
  heldOutLoss,
  weights,
  rate,
}: LookAhead): tf.Tensor {
  return tf.tidy(() => {
    const theta = variables.map((variable) => tf.clone(variable));
    const gradientOf = (loss: () => tf.Scalar): tf.Tensor[] => {
      const { gradients } = tf.valueAndGradients(loss, variables);
      return variables.map((variable, k) => gradients[k] ?? tf.zerosLike(variable));
    };
    const moveAlong = (direction: tf.Tensor[], distance: tf.Tensor | number): void =>
      variables.forEach((variable, k) =>
        variable.assign(tf.add(theta[k], tf.mul(direction[k], distance))),
      );

    // Eq. 19: θ̂ = θ − α·∇ Σ v_i L_i
    moveAlong(
      gradientOf(() => tf.sum(tf.mul(weights, objectiveLosses()))),
      -rate,
    );
    const u = gradientOf(heldOutLoss);
    const length = tf.sqrt(u.map((each) => tf.sum(tf.square(each))).reduce((a, b) => tf.add(a, b)));
    const h = tf.div(PROBE_LENGTH, tf.add(length, 1e-12));
    const [ahead, behind] = [h, tf.neg(h)].map((distance) => {
      moveAlong(u, distance);
      return objectiveLosses();
    });
    variables.forEach((variable, k) => variable.assign(theta[k]));
    // −α·[L_i(θ + hu) − L_i(θ − hu)] / 2h, [objectives]
    return tf.mul(-rate, tf.div(tf.sub(ahead, behind), tf.mul(2, h)));
  });
}

/** Its gradient in w is Eq. 20's ∇_w L₀(θ̂(w)), averaged over the folds. */
export function metaLoss(
  weigh: Layer,
  folds: { losses: tf.Tensor; slopes: tf.Tensor }[],
): tf.Scalar {
  return tf.mean(
    tf.stack(folds.map(({ losses, slopes }) => tf.sum(tf.mul(slopes, weigh(losses))))),
  );
}

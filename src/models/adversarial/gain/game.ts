// GAIN's two networks and their losses. m is 1 where a cell is observed.
// Equation numbers are those of Yoon's dissertation (2020), chapter 2.
import * as tf from '../../../kernels/tf.ts';
import type { Random } from '../../../math/random.ts';
import { Groups } from '../../../nn/groups.ts';
import { mlp, type Layer } from '../../../nn/layers.ts';
import type { Parameters } from '../../../nn/parameters.ts';
import { binaryCrossEntropy } from '../../../nn/probability.ts';
import { coinFlips, tensorOf, uniforms } from '../../../nn/tensors.ts';
import type { EncodedBatch } from '../../neural/encoded-batch.ts';
import { mix } from '../../neural/mixed-head.ts';
import type { Encoding } from '../../shared/encoding.ts';
import type { GainOptions } from './options.ts';

const LEAST_WIDTH = 16;
const CODE_HINT_RATE = 0.9;

export interface Hint {
  /** b, [rows, columns]: 1 where the discriminator is told the mask. */
  told: tf.Tensor;
  /** h, [rows, columns] */
  shown: tf.Tensor;
  /** 1 where the adversarial losses count. */
  judged: tf.Tensor;
}

export function drawHint(
  m: tf.Tensor,
  { variant, hint }: Pick<GainOptions, 'variant' | 'hint'>,
  random: Random,
): Hint {
  const [rows, columns] = m.shape;
  if (variant === 'code') {
    const told = coinFlips(m.shape, hint ? CODE_HINT_RATE : 0, random);
    // The program's hint, in place of Eq. 2.15: h = b ⊙ m
    return { told, shown: tf.mul(m, told), judged: tf.onesLike(m) };
  }
  // Eq. 2.14: b is 1 but for one column in each row, picked uniformly
  const untold = Array.from({ length: rows }, () => random.below(columns));
  const told = tensorOf(m.shape, (cell) =>
    Number(hint && cell % columns !== untold[Math.floor(cell / columns)]),
  );
  // Eq. 2.15: h = b ⊙ m + 0.5(1 − b)
  return { told, shown: mix(told, m, tf.scalar(0.5)), judged: tf.sub(1, told) };
}

/** Eq. 2.17, negated: −[m log m̂ + (1 − m) log(1 − m̂)] where judged, [rows, columns] */
export function discriminatorLosses(logits: tf.Tensor, m: tf.Tensor, { judged }: Hint): tf.Tensor {
  return tf.mul(judged, binaryCrossEntropy(logits, m));
}

/** Eq. 2.19: −(1 − m) log m̂ where judged, [rows, columns]. A fill should pass as observed. */
export function generatorLosses(logits: tf.Tensor, m: tf.Tensor, { judged }: Hint): tf.Tensor {
  return tf.mul(tf.mul(judged, tf.sub(1, m)), binaryCrossEntropy(logits, 1));
}

export class Game {
  readonly generatorVariables: tf.Variable[];
  readonly discriminatorVariables: tf.Variable[];
  private readonly generator: Layer;
  private readonly discriminator: Layer;
  private readonly groups: Groups;
  private readonly isNumber: tf.Tensor;
  private readonly options: GainOptions;

  constructor(
    parameters: Parameters,
    { dimensions, spans, owners, numbers }: Encoding,
    options: GainOptions,
  ) {
    this.options = options;
    const units = (wanted: number): number =>
      Math.min(options.width, Math.max(LEAST_WIDTH, Math.round(wanted)));
    const inputs = dimensions + spans.length;
    const network = (outputs: number) => (): Layer =>
      options.variant === 'paper'
        ? mlp(parameters, [inputs, units(dimensions), units(dimensions / 2), outputs], 'tanh')
        : mlp(parameters, [inputs, units(dimensions), units(dimensions), outputs], 'relu');
    [this.generator, this.generatorVariables] = parameters.collect(network(dimensions));
    [this.discriminator, this.discriminatorVariables] = parameters.collect(network(spans.length));
    this.groups = new Groups(parameters, owners);
    this.isNumber = parameters.constant([dimensions], (k) => Number(k < numbers));
  }

  /** The logits of x̄, and the completed rows x̂. */
  generate(
    { values, observed }: EncodedBatch,
    random: Random,
  ): { logits: tf.Tensor; completed: tf.Tensor } {
    const reach = this.options.variant === 'paper' ? 1 : 0.01;
    // z, [rows, coordinates]
    const noise = tf.mul(uniforms(values.shape, random), reach);
    const known = this.groups.spread(observed);
    // Eq. 2.4: x̄ = G([m ⊙ x + (1 − m) ⊙ z, m]), [rows, coordinates]
    const logits = this.generator(tf.concat([mix(known, values, noise), observed], 1));
    // Eq. 2.5: x̂ = m ⊙ x + (1 − m) ⊙ x̄
    return { logits, completed: mix(known, values, tf.sigmoid(logits)) };
  }

  /** §2.3.4: m̂ = D(x̂, h), as the logit of each cell's being observed, [rows, columns] */
  judge(completed: tf.Tensor, { shown }: Hint): tf.Tensor {
    return this.discriminator(tf.concat([completed, shown], 1));
  }

  /** Eq. 2.18, the loss of Algorithm 1, step 1. */
  discriminatorLoss(batch: EncodedBatch, random: Random): tf.Scalar {
    const hint = drawHint(batch.observed, this.options, random);
    const verdicts = this.judge(this.generate(batch, random).completed, hint);
    return this.averaged(discriminatorLosses(verdicts, batch.observed, hint));
  }

  /** L_G + α·L_M, the loss of Algorithm 1, step 2. */
  generatorLoss(batch: EncodedBatch, alpha: number, random: Random): tf.Scalar {
    const hint = drawHint(batch.observed, this.options, random);
    const { logits, completed } = this.generate(batch, random);
    const reconstruction: tf.Scalar = tf.mul(alpha, this.reconstructionLoss(logits, batch));
    if (!this.options.adversarial) return reconstruction;
    const fooling = generatorLosses(this.judge(completed, hint), batch.observed, hint);
    return tf.add(this.averaged(fooling), reconstruction);
  }

  /** Eq. 2.20: L_M = Σ m·L(x, x̄), on the observed cells. */
  reconstructionLoss(logits: tf.Tensor, { values, observed }: EncodedBatch): tf.Scalar {
    const known = this.groups.spread(observed);
    // (x̄ − x)², [rows, coordinates]
    const squares = tf.square(tf.sub(tf.sigmoid(logits), values));
    if (this.options.variant === 'code')
      return tf.div(tf.sum(tf.mul(known, squares)), tf.maximum(tf.sum(known), 1));
    return this.averaged(
      tf.mul(known, mix(this.isNumber, squares, binaryCrossEntropy(logits, values))),
    );
  }

  /** The paper sums within a row, and the program averages over cells. */
  private averaged(losses: tf.Tensor): tf.Scalar {
    return tf.div(tf.sum(losses), this.options.variant === 'paper' ? losses.shape[0] : losses.size);
  }
}

// U-VAE's three networks and its loss.
// Numbers follow the main text of the AAAI 2026 paper.
import { dense } from '../../../kernels/ops/dense.ts';
import * as tf from '../../../kernels/tf.ts';
import type { Random } from '../../../math/random.ts';
import { denseLayer, fixedMap, mlp, type Layer } from '../../../nn/layers.ts';
import type { Parameters } from '../../../nn/parameters.ts';
import { drawFrom, gaussianFrom, gaussianKl, type Gaussian } from '../../../nn/probability.ts';
import { coinFlips, normals, uniforms } from '../../../nn/tensors.ts';
import type { EncodedBatch } from '../../neural/encoded-batch.ts';
import { MixedHead } from '../../neural/mixed-head.ts';
import type { Encoding } from '../../shared/encoding.ts';
import type { UVaeOptions } from './options.ts';
import { SEGMENTS } from './quantile-curve.ts';
import { splineLoss } from './spline.ts';

const PRIOR_VARIANCE = 0.1;
const MOST_UNITS = 1024;
const DECODER_UNITS = [16, 64];

/** Definition 1: m, [rows, columns]. A row draws u ~ U(0, 1), and keeps a cell with chance u. */
export function drawKept(rows: number, columns: number, random: Random): tf.Tensor {
  return coinFlips([rows, columns], uniforms([rows, 1], random), random);
}

export interface Decoded {
  /** In the encoding's layout: each number's intercept γ, and each category's logit. */
  outputs: tf.Tensor;
  /** [rows, numbers, segments]. Null without numbers, or with the squared-error head. */
  slopes: tf.Tensor | null;
}

export class UVae {
  readonly head: MixedHead;
  private readonly posteriorNetwork: Layer;
  private readonly priorNetwork: Layer;
  private readonly trunk: Layer[];
  private readonly toOutputs: Layer;
  private readonly toSlopes: Layer | null = null;
  /** From the columns of numbers to all columns. */
  private readonly placeNumbers: Layer | null = null;
  private readonly numbers: number;
  private readonly options: UVaeOptions;

  constructor(parameters: Parameters, encoding: Encoding, options: UVaeOptions) {
    const { dimensions, numbers, spans, owners } = encoding;
    const { latent } = options;
    const inputs = dimensions + spans.length;
    const width = Math.min(MOST_UNITS, Math.max(options.width, dimensions));
    const [narrow, wide] = DECODER_UNITS;
    this.options = options;
    this.numbers = numbers;
    this.head = new MixedHead(parameters, encoding);
    this.posteriorNetwork = mlp(parameters, [inputs, width, width, 2 * latent], 'elu');
    this.priorNetwork = mlp(parameters, [inputs, width, 2 * latent], 'elu');
    this.trunk = [
      denseLayer(parameters, latent + (options.decoderSeesContext ? inputs : 0), narrow, 'elu'),
      denseLayer(parameters, narrow, wide, 'elu'),
    ];
    this.toOutputs = denseLayer(parameters, wide, dimensions);
    if (numbers === 0 || options.head === 'squared') return;
    // Biases of 1 keep the slopes from starting dead.
    const slopes = {
      weights: parameters.normal([wide, numbers * SEGMENTS], 0.3 / Math.sqrt(wide)),
      bias: parameters.normal([numbers * SEGMENTS], 0, 1),
    };
    this.toSlopes = (hidden) => tf.reshape(dense(hidden, slopes, 'relu'), [-1, numbers, SEGMENTS]);
    this.placeNumbers = fixedMap(parameters, numbers, spans.length, (k, j) =>
      Number(owners[k] === j),
    );
  }

  /** §2.2: [x ⊙ visible : 1 − visible], [rows, inputs]. A category's flag is its extra level. */
  private seen(values: tf.Tensor, visible: tf.Tensor): tf.Tensor {
    return tf.concat([tf.mul(values, this.head.groups.spread(visible)), tf.sub(1, visible)], 1);
  }

  /** Eq. 3: p(z | x_m), [rows, latent] */
  private prior(context: tf.Tensor): Gaussian {
    const learned = gaussianFrom(this.priorNetwork(context));
    return this.options.learnPriorVariance
      ? learned
      : { ...learned, spread: tf.scalar(Math.sqrt(PRIOR_VARIANCE)) };
  }

  private decode(z: tf.Tensor, context: tf.Tensor): Decoded {
    const input = this.options.decoderSeesContext ? tf.concat([z, context], 1) : z;
    const hidden = this.trunk.reduce((x, layer) => layer(x), input);
    return { outputs: this.toOutputs(hidden), slopes: this.toSlopes?.(hidden) ?? null };
  }

  /** §2.2: the CRPS of a number, or the cross-entropy of a category, [rows, columns] */
  private cellLosses({ outputs, slopes }: Decoded, values: tf.Tensor): tf.Tensor {
    if (!slopes || !this.placeNumbers) return this.head.losses(outputs, values);
    const numbersOf = (x: tf.Tensor): tf.Tensor => tf.slice(x, [0, 0], [-1, this.numbers]);
    const crps = this.placeNumbers(
      splineLoss({ intercepts: numbersOf(outputs), slopes }, numbersOf(values)),
    );
    if (this.numbers === values.shape[1]) return crps;
    return tf.add(
      crps,
      tf.mul(tf.sub(1, this.head.isNumberColumn), this.head.losses(outputs, values)),
    );
  }

  /** Observed cells that are `kept` form the context. The other observed cells are the targets. */
  lossTerms(
    { values, observed }: EncodedBatch,
    kept: tf.Tensor,
    random: Random,
  ): { cells: tf.Tensor; kl: tf.Tensor } {
    // §2.1, un-masking: x_m = x_r ⊙ (m ∧ r), with m ∧ r as [rows, columns]
    const inContext = tf.mul(observed, kept);
    const context = this.seen(values, inContext);
    // Eq. 3: q(z | x_m, x_{1−m}), [rows, latent]
    const q = gaussianFrom(this.posteriorNetwork(this.seen(values, observed)));
    const decoded = this.decode(drawFrom(q, normals(q.mean.shape, random)), context);
    return {
      // §2.1, re-masking: only cells with r = 1 and m = 0 count
      cells: tf.mul(this.cellLosses(decoded, values), tf.sub(observed, inContext)),
      kl: gaussianKl(q, this.prior(context)),
    };
  }

  loss(batch: EncodedBatch, random: Random): tf.Scalar {
    const [rows, columns] = batch.observed.shape;
    const { cells, kl } = this.lossTerms(batch, drawKept(rows, columns, random), random);
    // Eq. 3: L = Σ_j loss_j + β·KL(q ‖ p)
    return tf.mean(tf.add(tf.sum(cells, 1), tf.mul(this.options.beta, kl)));
  }

  /** Algorithm 1, line 2: z ~ p(z | x_r), with every observed cell as context. */
  predict({ values, observed }: EncodedBatch, random: Random): Decoded {
    const context = this.seen(values, observed);
    const prior = this.prior(context);
    return this.decode(drawFrom(prior, normals(prior.mean.shape, random)), context);
  }
}

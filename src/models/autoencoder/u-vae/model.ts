// U-VAE's three networks and its loss.
import { dense } from '../../../kernels/ops/dense.ts';
import * as tf from '../../../kernels/tf.ts';
import type { Random } from '../../../math/random.ts';
import { denseLayer, fixedMap, mlp, type Layer } from '../../../nn/layers.ts';
import type { Parameters } from '../../../nn/parameters.ts';
import { drawFrom, gaussianFrom, gaussianKl, type Gaussian } from '../../../nn/probability.ts';
import { normals, tensorOf } from '../../../nn/tensors.ts';
import type { EncodedBatch } from '../../neural/encoded-batch.ts';
import { MixedHead } from '../../neural/mixed-head.ts';
import type { Encoding } from '../../shared/encoding.ts';
import type { UVaeOptions } from './options.ts';
import { SEGMENTS } from './quantile-curve.ts';
import { splineLoss } from './spline.ts';

const PRIOR_VARIANCE = 0.1;
const MOST_UNITS = 1024;
const DECODER_UNITS = [16, 64];

/** Re-masking: each row draws u ~ U(0, 1), and keeps each of its cells with that chance. */
export function drawKept(rows: number, columns: number, random: Random): tf.Tensor {
  let chance = 0;
  return tensorOf([rows, columns], (cell) => {
    if (cell % columns === 0) chance = random.uniform();
    return Number(random.uniform() < chance);
  });
}

export interface Decoded {
  /** In the encoding's layout: each number's intercept γ, and each category's logit. */
  outputs: tf.Tensor;
  /** Null without numbers, or with the squared-error head. */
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

  /** The visible values, and a flag for each hidden cell. For a category that is its extra level. */
  private seen(values: tf.Tensor, visible: tf.Tensor): tf.Tensor {
    return tf.concat([tf.mul(values, this.head.groups.spread(visible)), tf.sub(1, visible)], 1);
  }

  /** p(z | context) */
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

  /** For each row and column: the CRPS of a number, or the cross-entropy of a category. */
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
    const inContext = tf.mul(observed, kept);
    const context = this.seen(values, inContext);
    const q = gaussianFrom(this.posteriorNetwork(this.seen(values, observed)));
    const decoded = this.decode(drawFrom(q, normals(q.mean.shape, random)), context);
    return {
      cells: tf.mul(this.cellLosses(decoded, values), tf.sub(observed, inContext)),
      kl: gaussianKl(q, this.prior(context)),
    };
  }

  loss(batch: EncodedBatch, random: Random): tf.Scalar {
    const [rows, columns] = batch.observed.shape;
    const { cells, kl } = this.lossTerms(batch, drawKept(rows, columns, random), random);
    return tf.mean(tf.add(tf.sum(cells, 1), tf.mul(this.options.beta, kl)));
  }

  /** Un-masking: every observed cell is context, and z comes from the prior network. */
  predict({ values, observed }: EncodedBatch, random: Random): Decoded {
    const context = this.seen(values, observed);
    const prior = this.prior(context);
    return this.decode(drawFrom(prior, normals(prior.mean.shape, random)), context);
  }
}

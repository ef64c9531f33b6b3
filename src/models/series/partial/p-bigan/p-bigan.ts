import { squaredDistances } from '../../../../kernels/ops/pairwise.ts';
import { sparseProduct } from '../../../../kernels/ops/sparse.ts';
import * as tf from '../../../../kernels/tf.ts';
import type { Random } from '../../../../math/random.ts';
import type { Parameters } from '../../../../nn/parameters.ts';
import { binaryCrossEntropy } from '../../../../nn/probability.ts';
import { spectralLayer } from '../../../../nn/spectral.ts';
import { normals, tensorOf } from '../../../../nn/tensors.ts';
import { learningRateOf } from '../../../neural/session.ts';
import {
  countOf,
  indexCount,
  mapOver,
  valuesOf,
  type Case,
  type Form,
  type Index,
} from '../cases.ts';
import type { Frame } from '../frame.ts';
import { partialImputer } from '../imputer.ts';
import type { PBiGanOptions } from '../options.ts';
import type { Objectives } from '../training.ts';

/** Real triples (x, t, z) first, and then as many generated ones. */
export interface Triples {
  indices: Index[][];
  values: tf.Tensor;
  codes: tf.Tensor;
}

/** Two logits for each triple: one from the data and the code together, and one from the data alone. */
type Discriminator = (triples: Triples) => tf.Tensor;

export function discriminatorOf(
  parameters: Parameters,
  form: Form,
  latent: number,
  size: number,
): Discriminator {
  const ofData = form.reader(parameters, size, spectralLayer);
  const ofCode = [
    spectralLayer(parameters, latent, size, 'silu'),
    spectralLayer(parameters, size, size),
  ];
  const joint = [
    spectralLayer(parameters, 2 * size, size, 'silu'),
    spectralLayer(parameters, size, 1),
  ];
  const dataOnly = spectralLayer(parameters, size, 1);
  return ({ indices, values, codes }) => {
    // [triples, size]
    const data = ofData(indices, values);
    const both = tf.concat([data, ofCode.reduce((x, layer) => layer(x), codes)], 1);
    // §3.3: the logit of D(x, t, z), beside that of the data alone, [triples, 2]
    return tf.concat([joint.reduce((x, layer) => layer(x), both), dataOnly(data)], 1);
  };
}

/** A generated case is read at the times of another training case, so that its times cannot give it away. */
export function triplesOf(
  frame: Frame,
  cases: Case[],
  lenders: Case[],
  random: Random,
): Triples & { encoded: tf.Tensor; prior: tf.Tensor } {
  const [own, borrowed] = [cases, lenders].map((some) =>
    some.map(({ observations }) => observations),
  );
  // §3.3: z ~ q(z | x, t) and z′ ~ p(z), each [1, cases, latent]
  const encoded = frame.encode(own, 1, random).z;
  const prior = normals([1, lenders.length, frame.latent], random);
  const indices = [...own, ...borrowed];
  const count = indexCount(indices);
  const first = countOf(own);
  const behindOwn = mapOver(borrowed, count, (add, _, k) => add(k, first + k, 1));
  return {
    encoded,
    prior,
    indices,
    values: tf.add(valuesOf(own, count), sparseProduct(behindOwn, frame.decode(prior, borrowed))),
    codes: tf.reshape(tf.concat([encoded, prior]), [-1, frame.latent]),
  };
}

/** The maximum mean discrepancy between two sets of codes, with the kernel C/(C + d²). */
export function discrepancy(a: tf.Tensor, b: tf.Tensor): tf.Tensor {
  const constant = 2 * (a.shape[1] ?? 1);
  const likeness = (x: tf.Tensor, y: tf.Tensor): tf.Tensor =>
    tf.mean(tf.div(constant, tf.add(squaredDistances(x, y), constant)));
  return tf.sub(tf.add(likeness(a, a), likeness(b, b)), tf.mul(2, likeness(a, b)));
}

/** The logistic loss of both heads, when the first half is labelled `realLabel` and the second the opposite. */
function adversarialLoss(logits: tf.Tensor, realLabel: number): tf.Scalar {
  const labels = tensorOf([logits.shape[0], 1], (k) =>
    2 * k < logits.shape[0] ? realLabel : 1 - realLabel,
  );
  return tf.mul(2, tf.mean(tf.sum(binaryCrossEntropy(logits, labels), 1)));
}

/**
 * P-BiGAN (Li and Marlin, 2020). Equation numbers are those of the ICML paper.
 *
 * 1. A discriminator tells real cases with their codes from prior codes with their decodings.
 * 2. The encoder and decoder learn with its labels flipped, and also to reconstruct the observations.
 * 3. To impute, draw z from the encoder, and decode at the wanted times.
 */
export const pBiGanObjectives: Objectives<PBiGanOptions> = (
  { parameters, frame, variables, nextBatch, random },
  options,
) => {
  const [judge, judgeVariables] = parameters.collect(() =>
    discriminatorOf(parameters, frame.form, frame.latent, 4 * options.width),
  );
  const shared = { learningRate: learningRateOf(options), beta1: 0.5 };

  const judgeLoss = (): tf.Scalar => {
    const triples = triplesOf(frame, nextBatch(), nextBatch(), random);
    // Eq. 5: D maximises log D(x, t, z) + log(1 − D(g(z′, t′), t′, z′)).
    return adversarialLoss(judge(triples), 1);
  };
  const frameLoss = (): tf.Scalar => {
    const cases = nextBatch();
    const triples = triplesOf(frame, cases, nextBatch(), random);
    const [encoded, prior] = [triples.encoded, triples.prior].map((z) =>
      tf.reshape(z, [-1, frame.latent]),
    );
    const errors = tf.mean(
      frame.squaredErrors(
        triples.encoded,
        cases.map(({ observations }) => observations),
      ),
    );
    // Eq. 6's λ·Σ_i (x_i − g(z, t_i))², the codes' discrepancy, and §5.2's −log p(y | z)
    const terms = [
      tf.mul(options.reconstruction, errors),
      discrepancy(encoded, prior),
      frame.labelLoss(triples.encoded, cases),
    ];
    return terms.reduce<tf.Scalar>(
      (total, term) => tf.add(total, term),
      adversarialLoss(judge(triples), 0),
    );
  };
  return {
    Discriminator: { ...shared, variables: judgeVariables, loss: judgeLoss },
    'Encoder and decoder': { ...shared, variables, loss: frameLoss },
  };
};

export const imputePBiGan = partialImputer(pBiGanObjectives);

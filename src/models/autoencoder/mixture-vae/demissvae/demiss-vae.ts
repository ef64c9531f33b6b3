import { counted } from '../../../../common/words.ts';
import * as tf from '../../../../kernels/tf.ts';
import { range } from '../../../../math/arrays.ts';
import type { Random } from '../../../../math/random.ts';
import { Batches } from '../../../../nn/batches.ts';
import { residualMlp } from '../../../../nn/layers.ts';
import { drawFrom, logDensity, type Gaussian } from '../../../../nn/probability.ts';
import { normals, read, stopGradient } from '../../../../nn/tensors.ts';
import { observedValues } from '../../../../table/table.ts';
import type { Imputer } from '../../../imputer.ts';
import { withoutConstants } from '../../../shared/without-constants.ts';
import { rawRows } from '../../likelihoods/likelihoods.ts';
import { softplusGaussian, type DensityModel } from '../density-model.ts';
import { amsGrad, imputeWithMember, type Member, type Setting } from '../family.ts';
import { Particles } from '../importance.ts';
import { evenMixture } from '../mixture.ts';
import type { DemissOptions } from '../options.ts';

const FINAL_ROUNDS = 20;
const ROUNDS_BETWEEN_DRAWS = 3;
/** Stored completions improve only when their row comes round again, so a long table is sampled. */
const LEAST_EPOCHS = 20;
/** That sample is never smaller than this. */
const LEAST_TRAINING_ROWS = 1000;

/** For each row, its K completions. */
export type Completions = Float64Array[][];

function everyOf(completions: Completions): Float64Array[] {
  // `flat` is many times slower.
  return ([] as Float64Array[]).concat(...completions);
}

/** Algorithm 1, line 1: q(z | x^k) for every completion, [rows, K, latent]. */
export type Encoder = (completions: Completions) => Gaussian;

/**
 * One round of latent-adaptive importance resampling: draw a code from each completion's posterior
 * and `priorDraws` from the prior, weigh them against the even mixture of those proposals, resample
 * K, and draw the gaps again.
 */
export async function lairRound(
  { model, encode }: { model: DensityModel; encode: Encoder },
  rows: Float64Array[],
  completions: Completions,
  priorDraws: number,
  random: Random,
): Promise<Completions> {
  const weighed = await read(() => {
    const { mean, spread } = encode(completions);
    const andPrior = (x: tf.Tensor, value: number): tf.Tensor =>
      priorDraws > 0
        ? tf.concat([x, tf.fill([rows.length, priorDraws, model.latent], value)], 1)
        : x;
    // Eq. 9 over the K completions, with R copies of the prior: [rows, K + R, latent]
    const proposals = evenMixture({ mean: andPrior(mean, 0), spread: andPrior(spread, 1) });
    return Particles.weigh(
      model,
      rows,
      drawFrom(proposals, normals(proposals.mean.shape, random)),
      proposals,
    );
  });
  const particles = new Particles(model, completions[0].length + priorDraws, weighed);
  return completions.map((own, i) => own.map(() => particles.complete(i, rows[i], random)));
}

/** −mean_k [log p(cells, z_k) − log q(z_k | x^k)], where `cells` are the rows or their completions. */
function completionLoss(
  model: DensityModel,
  q: Gaussian,
  cells: Float64Array[],
  random: Random,
): tf.Scalar {
  // Algorithm 1, line 2: z_k ~ q(z | x^k), [rows, K, latent]
  const z = drawFrom(q, normals(q.mean.shape, random));
  // [rows, K]
  const logQ = tf.sum(
    logDensity(z, { mean: stopGradient(q.mean), spread: stopGradient(q.spread) }),
    2,
  );
  // Eq. 10 on the observed cells, where log q is constant in θ; Eq. 12 on the completions
  return tf.mean(tf.sub(logQ, model.logJoint(z, cells)));
}

/**
 * DeMissVAE (Simkus and Gutmann, 2024, §4.2), in the numbering of that paper:
 *
 * 1. Keep K completions of each row, at first from the observed marginals.
 * 2. From the second epoch on, refresh a batch's completions by LAIR.
 * 3. The decoder learns from the observed cells alone, and the encoder from the completed rows.
 * 4. To impute, go on with LAIR.
 */
export function demiss(
  { parameters, model, table, trainingRows, random }: Setting,
  options: DemissOptions,
  notice: (message: string) => void,
): Member {
  const { components, width, blocks } = options;
  const { likelihoods, latent } = model;
  const [encoder, encoderVariables] = parameters.collect(() =>
    residualMlp(parameters, [likelihoods.inputs.length, width, 2 * latent], blocks),
  );
  const encode: Encoder = (completions) =>
    softplusGaussian(
      encoder(
        likelihoods.encode(
          likelihoods.typed(everyOf(completions), [completions.length, components]),
        ),
      ),
    );

  const marginals = table.columns.map(observedValues);
  const fromMarginals = (row: Float64Array, stream: Random): Float64Array[] =>
    range(components).map(() =>
      row.map((value, j) => (Number.isNaN(value) ? stream.pick(marginals[j]) : value)),
    );
  const refreshed = async (
    rows: Float64Array[],
    start: Completions,
    rounds: number,
    priorDraws: number,
    stream: Random,
  ): Promise<Completions> => {
    let completions = start;
    for (let round = 0; round < rounds; round++)
      completions = await lairRound({ model, encode }, rows, completions, priorDraws, stream);
    return completions;
  };

  const most = Math.max(
    LEAST_TRAINING_ROWS,
    Math.floor((options.steps * options.batch) / LEAST_EPOCHS),
  );
  const kept = trainingRows.length > most ? random.sample(trainingRows, most) : trainingRows;
  if (kept !== trainingRows)
    notice(
      `It trained on a sample of ${counted(most, 'row')}, so that each was refreshed often enough.`,
    );
  const stored = rawRows(table, kept).map((row, i) => ({
    index: kept[i],
    row,
    completions: fromMarginals(row, random),
  }));
  const storedByIndex = new Map(stored.map((entry) => [entry.index, entry.completions]));
  const batches = new Batches(stored, options.batch, random);
  let rows: Float64Array[] = [];
  let completions: Completions = [];

  // Appendix D, step 1: refresh the batch's completions, except in the first epoch
  const beforeStep = async (): Promise<void> => {
    const batch = batches.next();
    rows = batch.map(({ row }) => row);
    completions = await refreshed(
      rows,
      batch.map((entry) => entry.completions),
      batches.epoch > 1 ? options.rounds : 0,
      options.priorDraws,
      random,
    );
    batch.forEach((entry, i) => entry.completions.splice(0, components, ...completions[i]));
  };
  const lossOn = (own: 'observed' | 'completed') => (): tf.Scalar => {
    const cells =
      (options.objectives === 'split' ? own : options.objectives) === 'observed'
        ? rows
        : everyOf(completions);
    return completionLoss(model, encode(completions), cells, random);
  };
  const settled = (
    some: Float64Array[],
    stream: Random,
    indices?: number[],
  ): Promise<Completions> => {
    const start = some.map(
      (row, i) => storedByIndex.get(indices?.[i] ?? -1) ?? fromMarginals(row, stream),
    );
    return refreshed(some, start, FINAL_ROUNDS, 1, stream);
  };

  return {
    plan: {
      steps: batches.stepsFor(options),
      beforeStep,
      // Appendix D, step 2: the decoder climbs Eq. 10, and the encoder Eq. 12
      objectives: {
        Decoder: { ...amsGrad(options), variables: model.variables, loss: lossOn('observed') },
        Encoder: { ...amsGrad(options), variables: encoderVariables, loss: lossOn('completed') },
      },
    },
    posterior: async (some, stream, indices) => {
      const reached = await settled(some, stream, indices);
      return () => evenMixture(encode(reached));
    },
    drawer: async (some, stream, indices) => {
      let chain = await settled(some, stream, indices);
      return async (own) => {
        const reached = (chain = await refreshed(some, chain, ROUNDS_BETWEEN_DRAWS, 1, own));
        return (i, j) => reached[i][0][j];
      };
    },
  };
}

export const imputeDemiss: Imputer<DemissOptions> = withoutConstants((table, options, context) =>
  imputeWithMember(table, options, context, (setting) => demiss(setting, options, context.notice)),
);

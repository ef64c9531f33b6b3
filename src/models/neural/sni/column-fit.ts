import * as tf from '../../../kernels/tf.ts';
import { argmax, chunked, range } from '../../../math/arrays.ts';
import type { Random } from '../../../math/random.ts';
import { extent } from '../../../math/statistics.ts';
import { Batches } from '../../../nn/batches.ts';
import { BestWeights } from '../../../nn/best-weights.ts';
import { withParameters } from '../../../nn/parameters.ts';
import { read, rowOf, tensorOf } from '../../../nn/tensors.ts';
import { cosineDecay } from '../../../nn/train.ts';
import { gapRows, observedRows, type Table } from '../../../table/table.ts';
import type { Encoding } from '../../shared/encoding.ts';
import { rowsPerChunk } from '../filling.ts';
import type { Fit, Stage } from '../session.ts';
import { focalLoss, gammaPriorAt, priorPenalty } from './losses.ts';
import { featureAttention } from './network.ts';
import type { SniSettings } from './options.ts';

const PSEUDO_MASK = 0.15;
const MOST_HELD_ROWS = 300;
const PATIENCE = 10;
const ANNEALING_EPOCHS = 10;
const HARD_STRENGTH = 10;
const LAST_RATE = 1e-6;

export interface FitInputs {
  fit: Fit;
  encoding: Encoding;
  /** The table whose gaps are filled. It starts with the encoding's own rows. */
  asked: Table;
  isTrial: boolean;
  completed: Table;
  target: number;
  prior: number[];
  /** α_g */
  alpha: number;
  settings: SniSettings;
  /** The rows over which attention is averaged. */
  surveyed: number[];
  random: Random;
  stage: Stage;
}

export interface ColumnFit {
  fills: Float64Array;
  /** The target's row of D, without its own zero. */
  reliance: number[];
  /** λ_h */
  strengths: number[];
}

/** Trains one column's network on the rows that observe it, and predicts its gaps within its observed bounds. */
export function fitColumn({
  fit,
  encoding,
  asked,
  isTrial,
  completed,
  target,
  prior,
  alpha,
  settings,
  surveyed,
  random,
  stage,
}: FitInputs): Promise<ColumnFit> {
  const column = encoding.table.columns[target];
  const { kind, width, codes, scale } = encoding.spans[target];
  const known = [...observedRows(column)];
  // Algorithm 1, line 9: M_f ~ Bernoulli(ρ). These are not trained on, and decide when to stop.
  const masked = new Set(known.slice(1).filter(() => random.uniform() < PSEUDO_MASK));
  const held = [...masked].slice(0, MOST_HELD_ROWS);
  const batches = new Batches(
    known.filter((row) => !masked.has(row)),
    settings.batch,
    random,
  );
  const steps = batches.stepsFor(settings);
  // On a long table the cap on steps allows few epochs, so a shorter stretch stands in for one.
  const epoch = Math.min(batches.perEpoch, Math.ceil(steps / (3 * ANNEALING_EPOCHS)));
  const stepsPerCheck = Math.max(epoch, Math.ceil(Math.min(steps, 200) / 15));

  return withParameters(random.fork('weights'), async (parameters) => {
    const network = featureAttention(parameters, encoding, target, settings);
    const isHard = settings.variant === 'hard-prior';
    const theta = parameters.normal([settings.heads], 0);
    // Eq. 4: λ_h = softplus(θ_h), [heads]
    const strengths = (): tf.Tensor =>
      isHard ? tf.fill([settings.heads], HARD_STRENGTH) : tf.softplus(theta);

    const reconstruction = (outputs: tf.Tensor, rows: number[]): tf.Scalar => {
      // [rows, width]
      const wanted = tensorOf([rows.length, width], (cell) => {
        const value = column.values[rows[Math.floor(cell / width)]];
        return kind === 'number'
          ? (value - scale.centre) / scale.spread
          : Number(value === codes[cell % width]);
      });
      // Eq. 9: L_recon, with §3.1's focal loss in place of the cross-entropy
      return kind === 'number'
        ? tf.mean(tf.square(tf.sub(outputs, wanted)))
        : focalLoss(outputs, wanted);
    };
    const loss = (step: number): tf.Scalar => {
      const rows = batches.next();
      const { outputs, attention } = network(rows, completed);
      if (settings.variant === 'no-prior') return reconstruction(outputs, rows);
      const gamma = isHard ? null : gammaPriorAt((step - 1) / (ANNEALING_EPOCHS * epoch));
      // Eqs. 5 and 6: L_recon + L_prior, here with Eq. S8's R
      return tf.add(
        reconstruction(outputs, rows),
        priorPenalty(attention, tf.tensor(prior), strengths(), alpha, gamma),
      );
    };

    const best = new BestWeights(parameters.variables, PATIENCE);
    const afterStep = async (step: number): Promise<'stop' | undefined> => {
      if (held.length === 0 || (step % stepsPerCheck !== 0 && step !== steps)) return undefined;
      const [[heldLoss]] = await read(() => [
        reconstruction(network(held, completed).outputs, held),
      ]);
      return best.offer(heldLoss);
    };
    const learningRate = (share: number): number =>
      LAST_RATE + cosineDecay(settings.learningRate - LAST_RATE)(share);
    await fit({
      objectives: {
        [column.name]: { variables: parameters.variables, learningRate, weightDecay: 1e-4, loss },
      },
      steps,
      stage,
      afterStep,
      isTrial,
      finish: () => best.restore(),
    });

    const [low, high] = extent(column.values);
    const fills: number[] = [];
    for (const rows of chunked(
      [...gapRows(asked.columns[target])],
      rowsPerChunk(prior.length * settings.width),
    )) {
      const [outputs] = await read(() => [network(rows, completed, asked).outputs]);
      // Algorithm 1, lines 12, 15 and 18: predict, and clip to the bounds.
      const valueAt = (i: number): number =>
        kind === 'number'
          ? Math.min(high, Math.max(low, scale.centre + scale.spread * outputs[i]))
          : codes[argmax(rowOf(outputs, width, i))];
      fills.push(...range(rows.length).map(valueAt));
    }
    const [reliance, lambdas] = await read(() => [
      // §4.3: D = (1/H) Σ_h A⁽ʰ⁾, [other columns]
      tf.mean(network(surveyed, completed).attention, 0),
      strengths(),
    ]);
    return { fills: Float64Array.from(fills), reliance: [...reliance], strengths: [...lambdas] };
  });
}

import { runStep } from '../../../kernels/compiled.ts';
import * as tf from '../../../kernels/tf.ts';
import { range } from '../../../math/arrays.ts';
import type { Random } from '../../../math/random.ts';
import { mean, sum } from '../../../math/statistics.ts';
import { Adam } from '../../../nn/adam.ts';
import { Batches } from '../../../nn/batches.ts';
import { BestWeights } from '../../../nn/best-weights.ts';
import type { Parameters } from '../../../nn/parameters.ts';
import { read, stopGradient, tensorOf } from '../../../nn/tensors.ts';
import { observedRows, type Column } from '../../../table/table.ts';
import type { Encoding } from '../../shared/encoding.ts';
import { informativeRows } from '../../shared/fill-sheet.ts';
import { heldRows, holdOut } from '../../shared/hold-out.ts';
import { dealRows } from '../../shared/row-batches.ts';
import { learningRateOf, type Fit, type Stage } from '../session.ts';
import { lookAheadSlopes, metaLoss, objectiveWeigher } from './objective-weights.ts';
import { GediModel, type ScoredView } from './objectives.ts';
import type { GediOptions } from './options.ts';

const STEPS_PER_LOOK_AHEAD = 5;
const CHECKS = 20;
const PATIENCE = 8;
const MOST_CHECKED_ROWS = 1000;

export interface Course {
  fit: Fit;
  parameters: Parameters;
  encoding: Encoding;
  label: Column | null;
  options: GediOptions;
  random: Random;
  stage: Stage;
}

export interface Trained {
  model: GediModel;
  /** v at each check, the label's first. Empty unless the weights were learned. */
  weights: { step: number; values: number[] }[];
  /** Each column's loss on its held-out cells. */
  errors: number[];
}

/** Trains with early stopping on a tenth of the cells and, given a label, on a fifth of the labels. */
export async function trainGedi({
  fit,
  parameters,
  encoding,
  label,
  options,
  random,
  stage,
}: Course): Promise<Trained> {
  const { table } = encoding;
  const columns = table.columns.length;
  const [model, variables] = parameters.collect(
    () => new GediModel(parameters, encoding, label, options),
  );
  const [weigh, weigherVariables] = parameters.collect(() =>
    objectiveWeigher(parameters, columns + 1),
  );
  const isMeta = label !== null && options.training === 'meta';

  // §IV-D: the validation mask
  const split = holdOut(table, 0.1, random.fork('held cells'));
  const labelled = label ? random.fork('held labels').shuffled(observedRows(label)) : [];
  const heldLabels = new Set(
    labelled.slice(0, Math.min(MOST_CHECKED_ROWS, Math.floor(0.2 * labelled.length))),
  );
  const trainingLabels = labelled.slice(heldLabels.size);
  const forTraining = (row: number): boolean => !heldLabels.has(row);
  const noise = random.fork('training');
  const batches = new Batches(informativeRows(split.table), options.batch, noise);
  // The paper trains half as long with a label.
  const steps = batches.stepsFor({
    steps: options.steps,
    maxEpochs: Math.ceil(options.maxEpochs / (label ? 2 : 1)),
  });

  /** L₀ … L_k, or without a label L₁ … L_k. */
  const objectiveLosses = (scoredView: ScoredView): tf.Tensor => {
    const { outputs } = model.network.forward(scoredView);
    const ofColumns = model.columnLosses(outputs, scoredView, split.table);
    return label
      ? tf.concat([tf.expandDims(model.labelLoss(outputs, scoredView, forTraining)), ofColumns])
      : ofColumns;
  };
  const loss = (): tf.Scalar => {
    const losses = objectiveLosses(model.scoredView(batches.next(), split.table, noise));
    // Eq. 18: L_joint = Σ g(ξ_i; w)·L_i. Eq. 21 descends it in θ, with w fixed.
    if (isMeta) return tf.sum(tf.mul(stopGradient(weigh(losses)), losses));
    return label && options.training === 'label-only'
      ? tf.sum(tf.slice(losses, 0, 1))
      : tf.mean(losses);
  };

  const metaOptimiser = new Adam(weigherVariables, { epsilon: 1e-12 });
  const moveWeights = (): void => {
    const pool = noise.sample(trainingLabels, 2 * options.batch);
    // §III-C: look ahead on the other folds, and judge on this one.
    const folds = range(Math.min(options.folds, pool.length)).map((fold) => {
      const [held, others] = [true, false].map((own) =>
        pool.filter((_, i) => (i % options.folds === fold) === own),
      );
      const scoredView = model.scoredView(others, split.table, noise);
      const frozen = { ...scoredView, edges: model.network.forward(scoredView).graph?.edges };
      const losses = objectiveLosses(frozen);
      const view = model.plainView(held, split.table);
      const heldOutLoss = (): tf.Scalar =>
        model.labelLoss(model.network.forward(view).outputs, view, forTraining);
      return {
        losses,
        slopes: lookAheadSlopes({
          variables,
          objectiveLosses: () => objectiveLosses(frozen),
          heldOutLoss,
          weights: weigh(losses),
          rate: options.learningRate,
        }),
      };
    });
    // Eq. 20: w ← w − β·∇_w L₀(θ̂(w)), by Adam
    metaOptimiser.minimise(() => metaLoss(weigh, folds), options.weightRate);
  };

  /** Batches of the training's size, since a row's neighbours depend on it. */
  const inBatches = (rows: number[]): number[][] =>
    dealRows(rows.length, options.batch, random.fork('checks')).map((places) =>
      places.map((i) => rows[i]),
    );
  const cellBatches = inBatches(heldRows(split, MOST_CHECKED_ROWS, random.fork('held rows')));
  const labelBatches = inBatches([...heldLabels]);
  const columnErrors = (): tf.Tensor =>
    tf.mean(
      tf.stack(
        cellBatches.map((rows) =>
          tf.tidy(() => {
            const targets = tensorOf(
              [rows.length, columns],
              (cell) => split.held[cell % columns][rows[Math.floor(cell / columns)]],
            );
            const scoredView = { ...model.plainView(rows, split.table), targets };
            return model.columnLosses(model.network.forward(scoredView).outputs, scoredView, table);
          }),
        ),
      ),
      0,
    );
  const labelErrors = (): tf.Tensor =>
    tf.stack(
      labelBatches.map((rows) => {
        const view = model.plainView(rows, split.table);
        return model.labelLoss(model.network.forward(view).outputs, view, () => true);
      }),
    );

  const best = new BestWeights(variables, PATIENCE);
  const weights: Trained['weights'] = [];
  const stopsOnLabels = label !== null && options.training !== 'two-step';
  const stopsOnCells = label === null || options.training !== 'label-only';
  const afterStep = async (step: number): Promise<'stop' | undefined> => {
    if (
      isMeta &&
      step % STEPS_PER_LOOK_AHEAD === 0 &&
      Math.min(trainingLabels.length, options.batch) > 1
    )
      runStep(moveWeights);
    if (step % Math.ceil(steps / CHECKS) !== 0 && step !== steps) return undefined;
    if (isMeta) {
      const scoredView = (): ScoredView =>
        model.scoredView(
          trainingLabels.slice(0, options.batch),
          split.table,
          random.fork('shown weights'),
        );
      weights.push({
        step,
        values: [...(await read(() => [weigh(objectiveLosses(scoredView()))]))[0]],
      });
    }
    const errors = await read(() => [
      ...(stopsOnLabels && labelBatches.length > 0 ? [labelErrors()] : []),
      ...(stopsOnCells && cellBatches.length > 0 ? [columnErrors()] : []),
    ]);
    return errors.length > 0 ? best.offer(sum(errors.map(mean))) : undefined;
  };

  try {
    const name = label ? 'Label and columns' : 'Hidden cells';
    await fit({
      objectives: { [name]: { variables, learningRate: learningRateOf(options), loss } },
      steps,
      stage,
      afterStep,
      finish: () => best.restore(),
    });
  } finally {
    metaOptimiser.dispose();
  }
  return {
    model,
    weights,
    errors: cellBatches.length > 0 ? [...(await read(() => [columnErrors()]))[0]] : [],
  };
}

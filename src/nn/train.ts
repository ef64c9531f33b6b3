import { LacunaError } from '../common/errors.ts';
import { nextTurn } from '../common/turns.ts';
import { readStep, runStep, withPlans } from '../kernels/compiled.ts';
import { checkDevice } from '../kernels/gpu/guard.ts';
import * as tf from '../kernels/tf.ts';
import { Adam, type AdamSettings } from './adam.ts';

const POINTS_ON_CURVE = 100;
/** Reading the losses waits for the device, so it is done only about this often. */
const MS_PER_CHECK = 200;

export interface Optimising extends AdamSettings {
  variables: tf.Variable[];
  /** Given the share of the steps that are done. */
  learningRate: (share: number) => number;
}

/** One loss and the variables that it moves. An adversarial model has two. */
export type Objective = Optimising &
  (
    | {
        /** The loss on a fresh batch. Tensors made inside it are freed. */
        loss: (step: number) => tf.Scalar;
      }
    | {
        /** For a rule that is no plain gradient: a loss to report, and a direction for each variable. */
        gradients: (step: number) => tf.Differentiated;
      }
  );

export interface LossPoint {
  step: number;
  /** One for each objective. */
  losses: number[];
}

export interface LossCurve {
  /** One for each objective. */
  names: string[];
  points: LossPoint[];
}

export interface Training {
  /** Each takes its turn in every step. */
  objectives: Objective[];
  steps: number;
  signal: AbortSignal;
  onProgress: (share: number, curve: LossPoint[]) => void;
  /** For work that must read from the device, such as refreshing stored fills. Steps count from 1. */
  beforeStep?: (step: number) => Promise<void> | void;
  /** For checks along the way. Training ends early if it answers 'stop'. */
  afterStep?: (step: number) => Promise<unknown>;
}

export function cosineDecay(peak: number): (share: number) => number {
  return (share) => (peak * (1 + Math.cos(Math.PI * share))) / 2;
}

/** One objective's step. Its loss goes to a place in `losses`, and one that is not finite spoils them all. */
function descend(
  objective: Objective,
  optimiser: Adam,
  losses: tf.Variable,
  { step, share, place }: Record<'step' | 'share' | 'place', number>,
): void {
  const { value, gradients } =
    'loss' in objective
      ? tf.valueAndGradients(() => objective.loss(step), objective.variables)
      : objective.gradients(step);
  optimiser.descend(gradients, objective.learningRate(share));
  const here = tf.cast(tf.equal(tf.range(0, losses.size), place), 'float32');
  losses.assign(tf.add(tf.mul(losses, tf.sub(1, here)), tf.mul(value, here)));
}

/** The training loop. It returns the loss curve, frees its optimisers however it ends, and fails on a loss that is not finite. */
export function train({
  objectives,
  steps,
  signal,
  onProgress,
  beforeStep,
  afterStep,
}: Training): Promise<LossPoint[]> {
  const optimisers = objectives.map((objective) => new Adam(objective.variables, objective));
  const losses = objectives.map(() =>
    tf.tidy(() => tf.variable(tf.zeros([POINTS_ON_CURVE + 2]), false)),
  );
  const plotted: number[] = [];

  const curveBy = async (step: number): Promise<LossPoint[]> => {
    const values = await readStep(() => losses);
    await checkDevice();
    if (!values.every((own) => own.every(Number.isFinite)))
      throw new LacunaError(
        'method-failed',
        `Training diverged by step ${step}. Try a lower learning rate.`,
      );
    return plotted.map((at, place) => ({ step: at, losses: values.map((own) => own[place]) }));
  };

  return withPlans(async () => {
    let checked = { step: 0, time: performance.now() };
    // The device may lag far behind this loop, so checks are also spaced by the steps that it has managed.
    let due = 1;
    for (let step = 1; ; step++) {
      signal.throwIfAborted();
      if (beforeStep) await beforeStep(step);
      const moment = { step, share: (step - 1) / steps, place: plotted.length };
      objectives.forEach((objective, k) =>
        runStep(() => descend(objective, optimisers[k], losses[k], moment)),
      );
      const isLast = (afterStep && (await afterStep(step)) === 'stop') || step >= steps;
      if (step === 1 || step % Math.ceil(steps / POINTS_ON_CURVE) === 0 || isLast)
        plotted.push(step);
      if (!isLast && step < due && performance.now() - checked.time < MS_PER_CHECK) continue;

      const curve = await curveBy(step);
      onProgress(isLast ? 1 : step / steps, curve);
      if (isLast) return curve;
      await nextTurn();
      const time = performance.now();
      due = step + (step - checked.step) * Math.min(8, MS_PER_CHECK / (time - checked.time));
      checked = { step, time };
    }
  }).finally(() => {
    tf.dispose(losses);
    for (const optimiser of optimisers) optimiser.dispose();
  });
}

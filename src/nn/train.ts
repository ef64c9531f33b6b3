import { LacunaError } from '../common/errors.ts';
import type * as tf from '../kernels/tf.ts';
import { Adam } from './adam.ts';

/** Reading a loss waits for the device, so it is done only this often. */
const STEPS_PER_REPORT = 25;

export interface Training {
  variables: tf.Variable[];
  steps: number;
  /** The learning rate, given the share of the steps that are done. */
  learningRate: (share: number) => number;
  /** The loss on a fresh batch. Tensors made inside it are freed. */
  loss: () => tf.Scalar;
  /** May throw, to stop the training. */
  progress: (share: number) => void;
}

export interface LossPoint {
  step: number;
  loss: number;
}

export function cosineDecay(peak: number): (share: number) => number {
  return (share) => (peak * (1 + Math.cos(Math.PI * share))) / 2;
}

/** Minimises a loss with Adam, and returns its curve. A loss that is not finite is an error. */
export async function train(training: Training): Promise<LossPoint[]> {
  const { steps } = training;
  const optimiser = new Adam(training.variables);
  const curve: LossPoint[] = [];
  try {
    for (let step = 1; step <= steps; step++) {
      const value = optimiser.minimise(training.loss, training.learningRate((step - 1) / steps));
      const reported = step % STEPS_PER_REPORT === 0 || step === steps;
      const loss = reported ? (await value.data())[0] : 0;
      value.dispose();
      if (!Number.isFinite(loss)) {
        throw new LacunaError(`Training diverged by step ${step}. Try a lower learning rate.`);
      }
      if (!reported) continue;
      curve.push({ step, loss });
      training.progress(step / steps);
    }
  } finally {
    optimiser.dispose();
  }
  return curve;
}

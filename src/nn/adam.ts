import { adamStep } from '../kernels/ops/adam-step.ts';
import * as tf from '../kernels/tf.ts';

export interface AdamSettings {
  beta1?: number;
  beta2?: number;
  epsilon?: number;
  /** Decoupled from the gradient, as in AdamW. */
  weightDecay?: number;
}

/** Adam (Kingma and Ba, 2015), with one fused kernel call for each variable. */
export class Adam {
  private readonly variables: tf.Variable[];
  private readonly moments: tf.Tensor[];
  private readonly settings: Required<AdamSettings>;
  private steps = 0;

  constructor(variables: tf.Variable[], settings: AdamSettings = {}) {
    this.variables = variables;
    this.settings = { beta1: 0.9, beta2: 0.999, epsilon: 1e-8, weightDecay: 0, ...settings };
    this.moments = variables.map(({ size }) => tf.keep(tf.zeros([2, size])));
  }

  /** Takes one step down `loss`, and returns the loss before it. */
  minimise(loss: () => tf.Scalar, learningRate: number): tf.Scalar {
    const { beta1, beta2, epsilon, weightDecay } = this.settings;
    const correction = Math.sqrt(1 - beta2 ** ++this.steps);
    const rate = (learningRate * correction) / (1 - beta1 ** this.steps);
    const step = {
      rate,
      beta1,
      beta2,
      epsilon: epsilon * correction,
      shrink: 1 - learningRate * weightDecay,
    };
    return tf.tidy(() => {
      const { value, grads } = tf.variableGrads(loss, this.variables);
      this.variables.forEach((variable, i) => {
        // A variable that this loss does not use has no gradient.
        if (grads[variable.name]) adamStep(variable, this.moments[i], grads[variable.name], step);
      });
      return value;
    });
  }

  dispose(): void {
    tf.dispose(this.moments);
  }
}

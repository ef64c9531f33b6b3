import { adamStep } from '../kernels/ops/adam-step.ts';
import * as tf from '../kernels/tf.ts';

export interface AdamSettings {
  beta1?: number;
  beta2?: number;
  epsilon?: number;
  /** Decoupled from the gradient, as in AdamW. */
  weightDecay?: number;
  /** AMSGrad: divides by the largest second moment so far. */
  amsgrad?: boolean;
  /** A longer gradient, over all the variables together, is scaled down to this length. */
  clipNorm?: number;
}

function clipScale(gradients: (tf.Tensor | undefined)[], limit: number): tf.Tensor {
  const squares = gradients.flatMap((gradient) => (gradient ? [tf.sum(tf.square(gradient))] : []));
  return tf.div(limit, tf.maximum(tf.sqrt(squares.reduce((a, b) => tf.add(a, b))), limit));
}

/** Adam (Kingma and Ba, 2015), with one fused kernel call for each variable. */
export class Adam {
  private readonly variables: tf.Variable[];
  private readonly moments: tf.Tensor[];
  private readonly settings: Required<AdamSettings>;
  private steps = 0;

  constructor(variables: tf.Variable[], settings: AdamSettings = {}) {
    this.variables = variables;
    this.settings = {
      beta1: 0.9,
      beta2: 0.999,
      epsilon: 1e-8,
      weightDecay: 0,
      amsgrad: false,
      clipNorm: Infinity,
      ...settings,
    };
    const kinds = this.settings.amsgrad ? 3 : 2;
    this.moments = variables.map(({ size }) => tf.keep(tf.zeros([kinds, size])));
  }

  /** Takes one step down `loss`, and returns the loss before it. */
  minimise(loss: () => tf.Scalar, learningRate: number): tf.Scalar {
    return tf.tidy(() => {
      const { value, grads } = tf.variableGrads(loss, this.variables);
      this.descend(
        this.variables.map(({ name }) => grads[name]),
        learningRate,
      );
      return value;
    });
  }

  /** Takes one step against the gradients. A variable that a loss does not use has none. */
  descend(gradients: (tf.Tensor | undefined)[], learningRate: number): void {
    const { beta1, beta2, epsilon, weightDecay, clipNorm } = this.settings;
    const correction = Math.sqrt(1 - beta2 ** ++this.steps);
    const rate = (learningRate * correction) / (1 - beta1 ** this.steps);
    const step = {
      rate,
      beta1,
      beta2,
      epsilon: epsilon * correction,
      shrink: 1 - learningRate * weightDecay,
    };
    tf.tidy(() => {
      const scale = clipNorm < Infinity ? clipScale(gradients, clipNorm) : null;
      gradients.forEach((gradient, i) => {
        if (gradient)
          adamStep(
            this.variables[i],
            this.moments[i],
            scale ? tf.mul(gradient, scale) : gradient,
            step,
          );
      });
    });
  }

  dispose(): void {
    tf.dispose(this.moments);
  }
}

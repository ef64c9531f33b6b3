import * as tf from '../kernels/tf.ts';
import { traced } from '../kernels/trace/recorder.ts';
import { range } from '../math/arrays.ts';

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
  return tf.div(limit, tf.maximum(tf.sqrt(tf.addN(squares)), limit));
}

/** A moment that decays for long enough would turn subnormal, and slow every step. */
function flushed(x: tf.Tensor): tf.Tensor {
  return tf.mul(x, tf.cast(tf.greater(tf.abs(x), 1e-30), 'float32'));
}

/** The bias corrections are folded into the rate and ε. */
type Pace = Record<'rate' | 'epsilon' | 'shrink' | 'scale', tf.Tensor> &
  Record<'beta1' | 'beta2', number>;

/** From the weights, their two moments and AMSGrad's largest second moments, to the next of each. */
function updated(
  [weights, first, second, peak]: tf.Tensor[],
  given: tf.Tensor,
  { rate, epsilon, shrink, scale, beta1, beta2 }: Pace,
): tf.Tensor[] {
  const gradient = tf.mul(given, scale);
  const mean = flushed(tf.add(tf.mul(first, beta1), tf.mul(gradient, 1 - beta1)));
  const square = flushed(tf.add(tf.mul(second, beta2), tf.mul(tf.square(gradient), 1 - beta2)));
  const divisor = peak ? tf.maximum(square, peak) : square;
  const step = tf.div(tf.mul(mean, rate), tf.add(tf.sqrt(divisor), epsilon));
  return [tf.sub(tf.mul(weights, shrink), step), mean, square, ...(peak ? [divisor] : [])];
}

const allUpdated = traced(
  (states: tf.Tensor[][], gradients: (tf.Tensor | undefined)[], pace: Pace) =>
    states.flatMap((state, i) => (gradients[i] ? updated(state, gradients[i], pace) : state)),
);

/** Adam (Kingma and Ba, 2015). In a plan, a variable's whole update is one fused loop. */
export class Adam {
  private readonly variables: tf.Variable[];
  /** For each variable: itself, and then its moments. */
  private readonly states: tf.Variable[][];
  private readonly moved: tf.Variable[];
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
    this.states = variables.map((variable) => [
      variable,
      ...range(this.settings.amsgrad ? 3 : 2).map(() =>
        tf.tidy(() => tf.variable(tf.zeros(variable.shape), false)),
      ),
    ]);
    this.moved = this.states.flat();
  }

  /** Takes one step down `loss`, and returns the loss before it. */
  minimise(loss: () => tf.Scalar, learningRate: number): tf.Scalar {
    return tf.tidy(() => {
      const { value, gradients } = tf.valueAndGradients(loss, this.variables);
      this.descend(gradients, learningRate);
      return value;
    });
  }

  /** Takes one step against the gradients. A variable that a loss does not use has none. */
  descend(gradients: (tf.Tensor | undefined)[], learningRate: number): void {
    const { beta1, beta2, epsilon, weightDecay, clipNorm } = this.settings;
    const correction = Math.sqrt(1 - beta2 ** ++this.steps);
    tf.tidy(() => {
      const pace = {
        beta1,
        beta2,
        rate: tf.scalar((learningRate * correction) / (1 - beta1 ** this.steps)),
        epsilon: tf.scalar(epsilon * correction),
        shrink: tf.scalar(1 - learningRate * weightDecay),
        scale: clipNorm < Infinity ? clipScale(gradients, clipNorm) : tf.ones([]),
      };
      tf.assignAll(this.moved, allUpdated(this.states, gradients, pace));
    });
  }

  dispose(): void {
    tf.dispose(this.states.flatMap((state) => state.slice(1)));
  }
}

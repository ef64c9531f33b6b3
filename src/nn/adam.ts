import * as tf from '../kernels/tf.ts';

const BETA_1 = 0.9;
const BETA_2 = 0.999;
const EPSILON = 1e-8;

/** Adam (Kingma and Ba, 2015), with a learning rate that may change at every step. */
export class Adam {
  private readonly variables: tf.Variable[];
  private readonly moments: [tf.Variable, tf.Variable][];
  private steps = 0;

  constructor(variables: tf.Variable[]) {
    this.variables = variables;
    const zeros = (like: tf.Tensor): tf.Variable => tf.tidy(() => tf.variable(tf.zerosLike(like)));
    this.moments = variables.map((variable) => [zeros(variable), zeros(variable)]);
  }

  /** Takes one step down `loss`, and returns the loss before it. */
  minimise(loss: () => tf.Scalar, learningRate: number): tf.Scalar {
    this.steps++;
    const rate = (learningRate * Math.sqrt(1 - BETA_2 ** this.steps)) / (1 - BETA_1 ** this.steps);
    return tf.tidy(() => {
      const { value, grads } = tf.variableGrads(loss, this.variables);
      this.variables.forEach((variable, i) => {
        const gradient = grads[variable.name];
        const [first, second] = this.moments[i];
        first.assign(tf.add(tf.mul(first, BETA_1), tf.mul(gradient, 1 - BETA_1)));
        second.assign(tf.add(tf.mul(second, BETA_2), tf.mul(tf.square(gradient), 1 - BETA_2)));
        const step = tf.div(tf.mul(first, rate), tf.add(tf.sqrt(second), EPSILON));
        variable.assign(tf.sub(variable, step));
      });
      return value;
    });
  }

  dispose(): void {
    for (const moment of this.moments.flat()) moment.dispose();
  }
}

import type { DenseWeights } from '../kernels/dense.ts';
import * as tf from '../kernels/tf.ts';
import type { Random } from '../math/random.ts';

/** A model's trainable variables. They start from our own random stream, on either engine. */
export class Parameters {
  readonly variables: tf.Variable[] = [];
  private readonly random: Random;

  constructor(random: Random) {
    this.random = random;
  }

  /** A variable drawn from N(0, spread²). */
  normal<T extends tf.Tensor>(shape: number[], spread: number): T {
    const values = new Float32Array(tf.util.sizeFromShape(shape));
    if (spread > 0)
      for (let i = 0; i < values.length; i++) values[i] = spread * this.random.normal();
    const variable = tf.tidy(() => tf.variable(tf.tensor(values, shape)));
    this.variables.push(variable);
    return variable as tf.Tensor as T;
  }

  dense(inputs: number, units: number, gain = 1): DenseWeights {
    return {
      weights: this.normal([inputs, units], gain / Math.sqrt(inputs)),
      bias: this.normal([units], 0),
    };
  }

  dispose(): void {
    for (const variable of this.variables.splice(0)) variable.dispose();
  }
}

import type { DenseWeights } from '../kernels/ops/dense.ts';
import * as tf from '../kernels/tf.ts';
import type { Random } from '../math/random.ts';

/** A model's trainable variables. They start from our own random stream, the same on either engine. */
export class Parameters {
  readonly variables: tf.Variable[] = [];
  private readonly random: Random;

  constructor(random: Random) {
    this.random = random;
  }

  /** A variable drawn from N(centre, spread²). */
  normal(shape: number[], spread: number, centre = 0): tf.Tensor {
    const values = new Float32Array(tf.util.sizeFromShape(shape)).fill(centre);
    if (spread > 0)
      for (let i = 0; i < values.length; i++) values[i] += spread * this.random.normal();
    const variable = tf.tidy(() => tf.variable(tf.tensor(values, shape)));
    this.variables.push(variable);
    return variable;
  }

  dense(inputs: number, units: number, gain = 1): DenseWeights {
    return {
      weights: this.normal([inputs, units], gain / Math.sqrt(inputs)),
      bias: this.normal([units], 0),
    };
  }

  dispose(): void {
    tf.dispose(this.variables.splice(0));
  }
}

/** Lends a set of parameters to `work`, and frees them however it ends. */
export async function withParameters<T>(
  random: Random,
  work: (parameters: Parameters) => Promise<T>,
): Promise<T> {
  const parameters = new Parameters(random);
  try {
    return await work(parameters);
  } finally {
    parameters.dispose();
  }
}

import type { DenseWeights } from '../kernels/ops/dense.ts';
import * as tf from '../kernels/tf.ts';
import type { Random } from '../math/random.ts';
import { tensorOf } from './tensors.ts';

/** A model's trainable variables. They start from our own random stream, the same on either engine. */
export class Parameters {
  readonly variables: tf.Variable[] = [];
  private readonly constants: tf.Tensor[] = [];
  private readonly random: Random;

  constructor(random: Random) {
    this.random = random;
  }

  variable(shape: number[], initial: (random: Random, place: number) => number): tf.Variable {
    const variable = tf.tidy(() =>
      tf.variable(tensorOf(shape, (place) => initial(this.random, place))),
    );
    this.variables.push(variable);
    return variable;
  }

  /** A variable drawn from N(centre, spread²). */
  normal(shape: number[], spread: number, centre = 0): tf.Tensor {
    const middle = Math.fround(centre);
    return this.variable(shape, (random) =>
      spread > 0 ? middle + spread * random.normal() : middle,
    );
  }

  /** A tensor that is not trained, and lives as long as the variables. */
  constant(shape: number[], entry: (place: number) => number): tf.Tensor {
    const tensor = tf.keep(tensorOf(shape, entry));
    this.constants.push(tensor);
    return tensor;
  }

  /** A variable that no optimiser moves, and that starts as standard noise by default. */
  state(shape: number[], initial = (): number => this.random.normal()): tf.Variable {
    const variable = tf.tidy(() => tf.variable(tensorOf(shape, initial), false));
    this.constants.push(variable);
    return variable;
  }

  /** Builds a part of a model, and also returns the variables that it made. */
  collect<Part>(build: () => Part): [Part, tf.Variable[]] {
    const before = this.variables.length;
    return [build(), this.variables.slice(before)];
  }

  dense(inputs: number, units: number, gain = 1): DenseWeights {
    return {
      weights: this.normal([inputs, units], gain / Math.sqrt(inputs)),
      bias: this.normal([units], 0),
    };
  }

  dispose(): void {
    tf.dispose([...this.variables.splice(0), ...this.constants.splice(0)]);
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

import { readStep } from '../kernels/compiled.ts';
import * as tf from '../kernels/tf.ts';

/** Early stopping: remembers the weights that did best on held-out data. */
export class BestWeights {
  private readonly variables: tf.Variable[];
  private readonly patience: number;
  private lowest = Infinity;
  private checksSince = 0;
  private kept: Float32Array[] = [];

  /** `patience` counts checks. */
  constructor(variables: tf.Variable[], patience: number) {
    this.variables = variables;
    this.patience = patience;
  }

  /** Takes the present weights' held-out loss, and answers 'stop' once patience has run out. */
  async offer(loss: number): Promise<'stop' | undefined> {
    if (!(loss < this.lowest)) return ++this.checksSince >= this.patience ? 'stop' : undefined;
    [this.lowest, this.checksSince] = [loss, 0];
    this.kept = await readStep(() => this.variables);
    return undefined;
  }

  restore(): void {
    tf.tidy(() =>
      this.kept.forEach((values, v) =>
        this.variables[v].assign(tf.tensor(values, this.variables[v].shape)),
      ),
    );
  }
}

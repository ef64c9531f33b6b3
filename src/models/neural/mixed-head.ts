import * as tf from '../../kernels/tf.ts';
import { Groups } from '../../nn/groups.ts';
import type { Parameters } from '../../nn/parameters.ts';
import type { Encoding } from '../shared/encoding.ts';

/** Reads a network's outputs in an encoding's layout: numbers as they are, and logits for the rest. */
export class MixedHead {
  /** Between coordinates and columns. */
  readonly groups: Groups;
  /** 1 for each column of numbers. */
  readonly isNumberColumn: tf.Tensor;
  private readonly isNumber: tf.Tensor;
  private readonly isFlagColumn: tf.Tensor;
  private readonly onlyNumbers: boolean;

  constructor(parameters: Parameters, { owners, spans, numbers, dimensions }: Encoding) {
    this.groups = new Groups(parameters, owners);
    this.onlyNumbers = numbers === dimensions;
    this.isNumber = parameters.constant([dimensions], (k) => Number(k < numbers));
    this.isNumberColumn = parameters.constant([spans.length], (j) =>
      Number(spans[j].start < numbers),
    );
    this.isFlagColumn = parameters.constant([spans.length], (j) =>
      Number(spans[j].kind === 'flag'),
    );
  }

  /** Applies `link` to the numbers' outputs alone. */
  linkNumbers(outputs: tf.Tensor, link: (x: tf.Tensor) => tf.Tensor): tf.Tensor {
    return this.onlyNumbers ? link(outputs) : mix(this.isNumber, link(outputs), outputs);
  }

  /** The numbers, and the probabilities from a sigmoid or from each column's own softmax. */
  values(outputs: tf.Tensor): tf.Tensor {
    if (this.onlyNumbers) return outputs;
    const { members } = this.groups.logSoftmax(outputs, this.isFlagColumn);
    return mix(this.isNumber, outputs, tf.exp(members));
  }

  /** For each row and column: the squared error of a number, or the cross-entropy of a category. */
  losses(outputs: tf.Tensor, targets: tf.Tensor): tf.Tensor {
    const squares = this.groups.sum(tf.square(tf.sub(outputs, targets)));
    if (this.onlyNumbers) return squares;
    const { members, logTotals } = this.groups.logSoftmax(outputs, this.isFlagColumn);
    // A flag that is 0 has no coordinate of its own: its logit is the fixed 0.
    const unlisted = tf.mul(tf.sub(1, this.groups.sum(targets)), this.isFlagColumn);
    const entropies = tf.sub(
      tf.mul(unlisted, logTotals),
      this.groups.sum(tf.mul(members, targets)),
    );
    return mix(this.isNumberColumn, squares, entropies);
  }
}

/** `first` where `choice` is 1, and `second` where it is 0. */
export function mix(choice: tf.Tensor, first: tf.Tensor, second: tf.Tensor): tf.Tensor {
  return tf.add(tf.mul(choice, first), tf.mul(tf.sub(1, choice), second));
}

// GEDI's losses: one for each column, and one for the label.
import * as tf from '../../../kernels/tf.ts';
import type { Random } from '../../../math/random.ts';
import { denseLayer, type Layer } from '../../../nn/layers.ts';
import type { Parameters } from '../../../nn/parameters.ts';
import { meanWhere } from '../../../nn/probability.ts';
import { coinFlips, stopGradient, tensorOf } from '../../../nn/tensors.ts';
import { makeTable, type Column, type Table } from '../../../table/table.ts';
import { Encoding } from '../../shared/encoding.ts';
import { encodedBatch } from '../encoded-batch.ts';
import { mix, MixedHead } from '../mixed-head.ts';
import { GediNetwork, type View } from './network.ts';
import type { GediOptions } from './options.ts';

const HIDDEN_SHARE = 0.2;

/** A view, and the cells on which it is scored. */
export interface ScoredView extends View {
  targets: tf.Tensor;
}

export class GediModel {
  readonly network: GediNetwork;
  readonly encoding: Encoding;
  /** The label is never among the network's columns. Two classes get a sigmoid, and more a softmax. */
  readonly label: { encoding: Encoding; head: MixedHead; logits: Layer } | null = null;
  private readonly endToEnd: boolean;

  constructor(
    parameters: Parameters,
    encoding: Encoding,
    label: Column | null,
    options: GediOptions,
  ) {
    this.encoding = encoding;
    this.network = new GediNetwork(parameters, encoding, options);
    this.endToEnd = options.training !== 'two-step';
    if (!label) return;
    const classes = new Encoding(makeTable([label]), { flags: true });
    // It starts at zero: a random wrong sign would teach the first look-aheads to shun a useful column.
    const logits = denseLayer(parameters, encoding.dimensions, classes.dimensions, 'linear', 0);
    this.label = { encoding: classes, head: new MixedHead(parameters, classes), logits };
  }

  /** Every observed cell of `source` is visible. */
  plainView(rows: readonly number[], source: Table): View {
    return { rows, source, visible: this.observed(rows, source) };
  }

  /** Hides a fresh fifth of the observed cells, which the network would otherwise just copy. */
  scoredView(rows: readonly number[], source: Table, random: Random): ScoredView {
    const observed = this.observed(rows, source);
    // [rows, columns]
    const targets = tf.mul(observed, coinFlips(observed.shape, HIDDEN_SHARE, random));
    return { rows, source, targets, visible: tf.sub(observed, targets) };
  }

  /** L₁ … L_k, Eq. 18's L_im,i, judged against the values in `truth`: [columns]. */
  columnLosses(outputs: tf.Tensor, { rows, targets }: ScoredView, truth: Table): tf.Tensor {
    // Squared error or cross-entropy, [rows, columns]
    const losses = this.network.head.losses(outputs, this.values(rows, truth));
    return tf.div(tf.sum(tf.mul(losses, targets), 0), tf.maximum(tf.sum(targets, 0), 1));
  }

  /** The label head reads observed values where there are any, and predictions elsewhere. */
  labelLogits(outputs: tf.Tensor, { rows, source }: View): tf.Tensor {
    if (!this.label) throw new Error('There is no label.');
    const { head } = this.network;
    // [rows, dimensions]
    const predicted = head.values(this.endToEnd ? outputs : stopGradient(outputs));
    // §III-C: Ŷ comes from one dense layer on the filled rows.
    return this.label.logits(
      mix(head.groups.spread(this.observed(rows, source)), this.values(rows, source), predicted),
    );
  }

  /** L₀, Eq. 18's L_ta, over the labelled rows that `counts` admits. */
  labelLoss(outputs: tf.Tensor, view: View, counts: (row: number) => boolean): tf.Scalar {
    if (!this.label) throw new Error('There is no label.');
    const { values, observed } = encodedBatch(this.label.encoding, view.rows);
    const weights = tf.mul(
      observed,
      tensorOf(observed.shape, (i) => Number(counts(view.rows[i]))),
    );
    return meanWhere(this.label.head.losses(this.labelLogits(outputs, view), values), weights);
  }

  private observed(rows: readonly number[], { columns }: Table): tf.Tensor {
    return tensorOf(
      [rows.length, columns.length],
      (cell) => 1 - columns[cell % columns.length].missing[rows[(cell / columns.length) | 0]],
    );
  }

  private values(rows: readonly number[], source: Table): tf.Tensor {
    return tf.tensor(this.encoding.encode(rows, source), [rows.length, this.encoding.dimensions]);
  }
}

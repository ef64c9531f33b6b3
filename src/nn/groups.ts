import * as tf from '../kernels/tf.ts';
import { fixedMap, type Layer } from './layers.ts';
import type { Parameters } from './parameters.ts';

/** Logits are held within this, so that their exponentials need no shift. */
const LOGIT_LIMIT = 30;

/**
 * Groups of unequal size along the last axis, such as the one-hot blocks of several columns. They
 * are summed by one matrix product, because WASM has no gradient for gathering.
 */
export class Groups {
  /** From one entry for each member to one for each group. */
  readonly sum: Layer;
  /** Gives each member its group's entry. */
  readonly spread: Layer;

  /** `owners` holds each member's group. */
  constructor(parameters: Parameters, owners: readonly number[]) {
    const count = new Set(owners).size;
    const plain = owners.every((owner, member) => owner === member);
    const belongs = (member: number, group: number): number => Number(owners[member] === group);
    this.sum = plain ? (x) => x : fixedMap(parameters, owners.length, count, belongs);
    this.spread = plain
      ? (x) => x
      : fixedMap(parameters, count, owners.length, (group, member) => belongs(member, group));
  }

  /** A log-softmax within each group. `extra` is 1 for a group that has one more logit, fixed at 0. */
  logSoftmax(
    logits: tf.Tensor,
    extra: tf.Tensor | number = 0,
  ): { members: tf.Tensor; logTotals: tf.Tensor } {
    const held = tf.clipByValue(logits, -LOGIT_LIMIT, LOGIT_LIMIT);
    const logTotals = tf.log(tf.add(this.sum(tf.exp(held)), extra));
    return { members: tf.sub(held, this.spread(logTotals)), logTotals };
  }
}

import type { Random } from '../math/random.ts';

/** Minibatches that go through the items in a fresh order in each epoch. All have the same size. */
export class Batches<Item = number> {
  readonly size: number;
  readonly perEpoch: number;
  private readonly items: readonly Item[];
  private readonly random: Random;
  private order: Item[] = [];
  private served = 0;

  constructor(items: readonly Item[], size: number, random: Random) {
    this.items = items;
    this.random = random;
    this.size = Math.min(size, items.length);
    this.perEpoch = Math.floor(items.length / this.size);
  }

  /** Of the latest batch, from 1. */
  get epoch(): number {
    return Math.ceil(this.served / this.perEpoch);
  }

  next(): Item[] {
    const place = this.served++ % this.perEpoch;
    if (place === 0) this.order = this.random.shuffled(this.items);
    return this.order.slice(place * this.size, (place + 1) * this.size);
  }

  /** How long to train: whichever limit comes first. */
  stepsFor({ steps, maxEpochs }: { steps: number; maxEpochs: number }): number {
    return Math.min(steps, maxEpochs * this.perEpoch);
  }
}

import type { WindowBatch } from '../windows.ts';

export const EXTRA_CHANNELS = 3;
const REACH = 10;

/**
 * §3.1: x̃ = [x ⊙ M, m, x̄ᴸ, x̄ᴿ], as a batch with three more channels, which are always known.
 * m flags a step with any observation. The last two average the ten steps to either side, by
 * channel and then over channels.
 */
export function structuredInput(batch: WindowBatch): WindowBatch {
  const [count, channels, steps] = batch.shape;
  const size = channels * steps;
  const wider = (channels + EXTRA_CHANNELS) * steps;
  const values = new Float32Array(count * wider);
  const known = new Float32Array(count * wider).fill(1);
  // [steps + 1, channels]: each channel's total, and its count of observations, before each step
  const totals = new Float64Array(size + channels);
  const counts = new Float64Array(size + channels);
  /** NaN if nothing is observed there. */
  const averageOver = (from: number, to: number): number => {
    const first = Math.max(0, from) * channels;
    const last = Math.min(steps, to) * channels;
    let sum = 0;
    let seen = 0;
    for (let n = 0; n < channels; n++) {
      const own = counts[last + n] - counts[first + n];
      if (own === 0) continue;
      sum += (totals[last + n] - totals[first + n]) / own;
      seen++;
    }
    return sum / seen;
  };
  for (let b = 0; b < count; b++) {
    values.set(batch.values.subarray(b * size, (b + 1) * size), b * wider);
    known.set(batch.known.subarray(b * size, (b + 1) * size), b * wider);
    for (let n = 0; n < channels; n++) {
      for (let k = 0, at = n; k < steps; k++, at += channels) {
        totals[at + channels] = totals[at] + values[b * wider + n * steps + k];
        counts[at + channels] = counts[at] + known[b * wider + n * steps + k];
      }
    }
    for (let k = 0, at = b * wider + size; k < steps; k++, at++) {
      values[at] = Number(!Number.isNaN(averageOver(k, k + 1)));
      values[at + steps] = averageOver(k - REACH, k) || 0;
      values[at + 2 * steps] = averageOver(k + 1, k + 1 + REACH) || 0;
    }
  }
  return { ...batch, shape: [count, channels + EXTRA_CHANNELS, steps], values, known };
}

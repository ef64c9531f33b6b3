import { dot } from './linear-algebra.ts';
import { mean, variance } from './statistics.ts';

/** Chains have mixed once √R̂ is below this. */
export const MIXED = 1.2;

/** Gelman and Rubin's √R̂ for two or more chains of one length. It is 1 for chains that never move. */
export function scaleReduction(chains: ArrayLike<number>[]): number {
  const { length } = chains[0];
  const between = length * variance(chains.map(mean));
  const within = mean(chains.map((chain) => variance(chain)));
  if (within === 0) return between === 0 ? 1 : Infinity;
  return Math.sqrt(((length - 1) * within + between) / length / within);
}

/** √R̂ over the second half of the first `length` steps; the first half is burn-in. */
export function settledReduction(chains: number[][], length = chains[0].length): number {
  return scaleReduction(chains.map((chain) => chain.slice(length >> 1, length)));
}

/** How many independent draws a chain is worth. Autocorrelations are summed while pairs of them are positive. */
export function effectiveSize(chain: number[]): number {
  const centre = mean(chain);
  const centred = Float64Array.from(chain, (value) => value - centre);
  const correlation = (lag: number): number =>
    dot(centred.subarray(lag), centred) / dot(centred, centred);
  let time = -1;
  for (let lag = 0; lag + 1 < chain.length; lag += 2) {
    const pair = correlation(lag) + correlation(lag + 1);
    if (!(pair > 0)) break;
    time += 2 * pair;
  }
  return chain.length / Math.max(1, time);
}

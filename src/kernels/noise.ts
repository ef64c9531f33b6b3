import { avalanche } from '../math/random.ts';

function unitInterval(bits: number): number {
  return ((bits >>> 9) + 0.5) / 2 ** 23;
}

/** A standard normal that depends only on its three counters. Its twin is in functions.wgsl. */
export function counterNormal(seed: number, stream: number, index: number): number {
  const key = avalanche(seed + avalanche(stream));
  const first = avalanche(avalanche(index) ^ key);
  const second = avalanche(first + key + 0x9e3779b9);
  const radius = Math.sqrt(-2 * Math.log(unitInterval(first)));
  return radius * Math.cos(2 * Math.PI * unitInterval(second));
}

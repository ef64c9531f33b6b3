export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The sample variance; `lostDegrees` = 0 divides by n instead of n − 1. */
export function variance(values: ArrayLike<number>, lostDegrees = 1): number {
  if (values.length <= lostDegrees) return 0;
  const centre = mean(values);
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += (values[i] - centre) ** 2;
  return squares / (values.length - lostDegrees);
}

export function extent(values: ArrayLike<number>): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return [low, high];
}

export function isConstant(values: ArrayLike<number>): boolean {
  let first = NaN;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < first || values[i] > first) return false;
    if (Number.isNaN(first)) first = values[i];
  }
  return true;
}

export interface Scale {
  centre: number;
  spread: number;
}

/** Mean and standard deviation. A constant gets spread 1, so that dividing by it is safe. */
export function scaleOf(values: ArrayLike<number>): Scale {
  if (isConstant(values)) return { centre: values[0] ?? 0, spread: 1 };
  return { centre: mean(values), spread: Math.sqrt(variance(values)) };
}

export function standardised(values: Float64Array, scale = scaleOf(values)): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0; i < result.length; i++) result[i] = (values[i] - scale.centre) / scale.spread;
  return result;
}

/** How often each of the codes 0, 1, …, levels − 1 occurs. */
export function tally(codes: ArrayLike<number>, levels: number): Float64Array {
  const counts = new Float64Array(levels);
  for (let i = 0; i < codes.length; i++) counts[codes[i]]++;
  return counts;
}

export function logistic(x: number): number {
  return 1 / (1 + Math.exp(-x));
}

/** log Σ exp(value), without overflow. */
export function logSumExp(values: ArrayLike<number>): number {
  const [, largest] = extent(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += Math.exp(values[i] - largest);
  return largest + Math.log(total);
}

/** Probabilities from their logarithms, which need only be right up to a constant. */
export function softmax(logWeights: ArrayLike<number>): Float64Array {
  const total = logSumExp(logWeights);
  const shares = new Float64Array(logWeights.length);
  for (let k = 0; k < shares.length; k++) shares[k] = Math.exp(logWeights[k] - total);
  return shares;
}

/** From sorted draws. The k-th of m stands at k/(m + 1), so a band between two covers what it says, as far as the draws reach. */
export function quantileOfDraws(sorted: ArrayLike<number>, share: number): number {
  const place = Math.min(sorted.length - 1, Math.max(0, share * (sorted.length + 1) - 1));
  const below = Math.floor(place);
  return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
}

/** Pearson's r over the places where neither is NaN, or 0 if there is none. Long lists are thinned. */
export function correlationOf(a: ArrayLike<number>, b: ArrayLike<number>): number {
  const xs: number[] = [];
  const ys: number[] = [];
  for (let i = 0; i < a.length; i += Math.ceil(a.length / 5000)) {
    if (Number.isNaN(a[i] + b[i])) continue;
    xs.push(a[i]);
    ys.push(b[i]);
  }
  if (xs.length < 3) return 0;
  const [x, y] = [xs, ys].map((values) => standardised(Float64Array.from(values)));
  return sum(x.map((value, i) => value * y[i])) / (x.length - 1);
}

/** R's usual quantile, in which the lowest value stands at 0 and the highest at 1. */
export function quantile(sorted: ArrayLike<number>, share: number): number {
  const place = Math.min(1, Math.max(0, share)) * (sorted.length - 1);
  const below = sorted[Math.floor(place)];
  return below + (place % 1) * (sorted[Math.ceil(place)] - below);
}

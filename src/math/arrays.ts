/** 0, 1, …, count − 1. */
export function range(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i);
}

export function gather(values: ArrayLike<number>, indices: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(indices.length);
  for (let i = 0; i < picked.length; i++) picked[i] = values[indices[i]];
  return picked;
}

/** Writes `values[i]` to `target[indices[i]]`. */
export function scatter(
  target: Float64Array,
  indices: ArrayLike<number>,
  values: ArrayLike<number>,
): void {
  for (let i = 0; i < indices.length; i++) target[indices[i]] = values[i];
}

/** The positions at which `flags` equals `wanted`. */
export function positionsOf(flags: Uint8Array, wanted: number): Int32Array {
  const positions = new Int32Array(flags.length);
  let count = 0;
  for (let i = 0; i < flags.length; i++) if (flags[i] === wanted) positions[count++] = i;
  return positions.slice(0, count);
}

export function argmax(values: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}

/** The first position in `sorted` whose value is at least `value`. */
export function lowerBound(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The indices that sort `values` upwards. Ties keep their order. */
export function argsort(values: Float64Array): Int32Array {
  // The built-in sort is several times faster without a comparator, so sort the values
  // themselves and then look up each one's place.
  const sorted = values.slice().sort();
  const tiesPlaced = new Int32Array(values.length);
  const order = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const first = lowerBound(sorted, values[i]);
    order[first + tiesPlaced[first]++] = i;
  }
  return order;
}

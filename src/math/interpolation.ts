// Filling the NaNs of a sequence from its neighbours. One that holds nothing else stays as it is.

/** The last value so far. Before the first, that first value. */
export function carried(values: ArrayLike<number>): Float64Array {
  const filled = Float64Array.from(values);
  let last = filled.find((value) => !Number.isNaN(value)) ?? NaN;
  return filled.map((value) => (Number.isNaN(value) ? last : (last = value)));
}

/** Straight lines over `times`. The ends stay level or, with `extend`, keep the overall slope. */
export function interpolated(
  values: ArrayLike<number>,
  times: ArrayLike<number>,
  ends: { extend?: boolean } = {},
): Float64Array {
  return interpolateInPlace(new Float64Array(values), times, ends);
}

export function interpolateInPlace<Values extends Float32Array | Float64Array>(
  values: Values,
  times: ArrayLike<number>,
  { extend = false } = {},
): Values {
  let first = -1;
  let last = -1;
  for (let k = 0; k < values.length; k++) {
    if (Number.isNaN(values[k])) continue;
    for (let gap = last + 1; last >= 0 && gap < k; gap++) {
      values[gap] =
        values[last] +
        (values[k] - values[last]) * ((times[gap] - times[last]) / (times[k] - times[last]) || 0);
    }
    if (first < 0) first = k;
    last = k;
  }
  if (first < 0) return values;
  const slope = extend ? (values[last] - values[first]) / (times[last] - times[first]) || 1 : 0;
  for (let k = 0; k < first; k++) values[k] = values[first] + slope * (times[k] - times[first]);
  for (let k = last + 1; k < values.length; k++)
    values[k] = values[last] + slope * (times[k] - times[last]);
  return values;
}

/** The stretches, as [start, end), over which `holds` is true. */
export function runsOf(length: number, holds: (place: number) => boolean): [number, number][] {
  const runs: [number, number][] = [];
  for (let place = 0; place < length; place++) {
    if (!holds(place)) continue;
    if (runs.at(-1)?.[1] === place) runs[runs.length - 1][1]++;
    else runs.push([place, place + 1]);
  }
  return runs;
}

// Each point of x meets all points of y at once. `y` arrives column by column.
import { addScaled, multiply } from './matrix';
import {
  add,
  at,
  clear,
  exp,
  get,
  getWithin,
  inside,
  laneMax,
  laneSum,
  log,
  mul,
  mulAdd,
  put,
  splat,
  splatAt,
  sub,
} from './vector';

function plusSquare(total: v128, x: v128): v128 {
  return mulAdd(x, x, total);
}

/** Differences, not |x|² + |y|² − 2x·y, which loses all its digits when points are close. */
function distanceRow(point: usize, y: usize, m: i32, size: i32, row: usize): void {
  let j = 0;
  // Four sums at once, since each must wait for its own last step.
  for (; j + 16 <= m; j += 16) {
    let first = splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let d = 0, others = at(y, j); d < size; d++, others = at(others, m)) {
      const own = splatAt(point, d);
      first = plusSquare(first, sub(own, v128.load(others)));
      second = plusSquare(second, sub(own, v128.load(others, 16)));
      third = plusSquare(third, sub(own, v128.load(others, 32)));
      fourth = plusSquare(fourth, sub(own, v128.load(others, 48)));
    }
    v128.store(at(row, j), first);
    v128.store(at(row, j), second, 16);
    v128.store(at(row, j), third, 32);
    v128.store(at(row, j), fourth, 48);
  }
  for (; j < m; j += 4) {
    let total = splat(0);
    for (let d = 0; d < size; d++)
      total = plusSquare(total, sub(splatAt(point, d), get(y, d * m + j)));
    put(row, j, m, total);
  }
}

/** The Gaussian kernel's logarithm: offset + offsets[j] − scale·d². */
function logKernel(row: usize, j: i32, offset: v128, offsets: usize, scale: f32): v128 {
  return sub(add(offset, get(offsets, j)), mul(splat(scale), get(row, j)));
}

export function squaredDistances(
  x: usize,
  y: usize,
  output: usize,
  n: i32,
  m: i32,
  size: i32,
): void {
  for (let i = 0; i < n; i++) distanceRow(at(x, i * size), y, m, size, at(output, i * m));
}

/** `offsets` holds one for each point of x, then one for each of y. `rows` has room for 4m numbers. */
export function pairwiseSum(
  x: usize,
  y: usize,
  offsets: usize,
  values: usize,
  output: usize,
  rows: usize,
  n: i32,
  m: i32,
  size: i32,
  channels: i32,
  gaussian: bool,
  scale: f32,
): void {
  clear(output, n * channels);
  for (let i = 0; i < n; i++) {
    const first = i & ~3;
    const row = at(rows, (i - first) * m);
    distanceRow(at(x, i * size), y, m, size, row);
    for (let j = 0; j < m; j += 4) {
      put(
        row,
        j,
        m,
        gaussian
          ? exp(logKernel(row, j, splatAt(offsets, i), at(offsets, n), scale))
          : f32x4.sqrt(get(row, j)),
      );
    }
    if (i === first + 3 || i === n - 1)
      multiply(
        rows,
        m,
        1,
        values,
        channels,
        at(output, first * channels),
        channels,
        i + 1 - first,
        m,
        channels,
      );
  }
}

/** output[i] = Σⱼ (own[i]·values[j]) · ∂k(xᵢ, yⱼ)/∂xᵢ. `values` arrives column by column, and `row` has room for 2m numbers. */
export function pairwiseGradient(
  x: usize,
  y: usize,
  offsets: usize,
  values: usize,
  own: usize,
  output: usize,
  row: usize,
  n: i32,
  m: i32,
  size: i32,
  channels: i32,
  gaussian: bool,
  scale: f32,
): void {
  const factors = at(row, m);
  for (let i = 0; i < n; i++) {
    distanceRow(at(x, i * size), y, m, size, row);
    clear(factors, m);
    for (let c = 0; c < channels; c++)
      addScaled(factors, load<f32>(at(own, i * channels + c)), at(values, c * m), m);
    for (let j = 0; j < m; j += 4) {
      const squared = get(row, j);
      // The distance has no slope where two points coincide. Zero is the usual choice.
      const slope = gaussian
        ? mul(splat(-2 * scale), exp(logKernel(row, j, splatAt(offsets, i), at(offsets, n), scale)))
        : v128.and(f32x4.div(splat(1), f32x4.sqrt(squared)), f32x4.gt(squared, splat(0)));
      put(factors, j, m, mul(get(factors, j), slope));
    }
    for (let d = 0; d < size; d++) {
      let total = splat(0);
      for (let j = 0; j < m; j += 4) {
        total = mulAdd(
          getWithin(factors, j, m),
          sub(splatAt(x, i * size + d), getWithin(at(y, d * m), j, m)),
          total,
        );
      }
      store<f32>(at(output, i * size + d), laneSum(total));
    }
  }
}

export function pairwiseLogSumExp(
  x: usize,
  y: usize,
  offsets: usize,
  output: usize,
  row: usize,
  n: i32,
  m: i32,
  size: i32,
  scale: f32,
): void {
  for (let i = 0; i < n; i++) {
    distanceRow(at(x, i * size), y, m, size, row);
    let largest = splat(-1e30);
    for (let j = 0; j < m; j += 4) {
      const term = logKernel(row, j, splat(0), offsets, scale);
      largest = f32x4.pmax(largest, v128.bitselect(term, largest, inside(j, m)));
      put(row, j, m, term);
    }
    const shift = splat(laneMax(largest));
    let total = splat(0);
    for (let j = 0; j < m; j += 4)
      total = add(total, v128.and(exp(sub(get(row, j), shift)), inside(j, m)));
    put(output, i, i + 1, add(shift, log(splat(laneSum(total)))));
  }
}

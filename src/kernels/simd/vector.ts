// Four floats at a time. A load may run past an array's end, so stores and sums take a count.

export const LOG2_E: f32 = 1.442695041;

export function at(address: usize, index: i32): usize {
  return address + ((index as usize) << 2);
}

export function get(address: usize, index: i32): v128 {
  return v128.load(at(address, index));
}

export function splatAt(address: usize, index: i32): v128 {
  return v128.load32_splat(at(address, index));
}

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

/** a·b + c */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

function putFew(address: usize, value: v128, count: i32): void {
  v128.store32_lane(address, value, 0);
  if (count > 1) v128.store32_lane(address, value, 1, 4);
  if (count > 2) v128.store32_lane(address, value, 2, 8);
}

/** Stores at `index`, but nothing at or past `end`. */
export function put(address: usize, index: i32, end: i32, value: v128): void {
  if (index + 4 <= end) v128.store(at(address, index), value);
  else putFew(at(address, index), value, end - index);
}

/** All ones in the lanes that lie before `end`. */
export function inside(index: i32, end: i32): v128 {
  return i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(end - index));
}

/** Loads at `index`, with zeros at and past `end`. */
export function getWithin(address: usize, index: i32, end: i32): v128 {
  return v128.and(get(address, index), inside(index, end));
}

export function laneSum(x: v128): f32 {
  const pairs = add(x, v128.shuffle<f32>(x, x, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

export function laneMax(x: v128): f32 {
  const pairs = f32x4.pmax(x, v128.shuffle<f32>(x, x, 2, 3, 0, 1));
  return max(f32x4.extract_lane(pairs, 0), f32x4.extract_lane(pairs, 1));
}

export function clear(address: usize, count: i32): void {
  memory.fill(address, 0, (count as usize) << 2);
}

/** 2ˣ = 2ⁿ·2ʳ for x within ±126. The polynomial is a least-squares fit to 2ʳ, good to 1e-7. */
export function exp2(x: v128): v128 {
  // Adding 1.5·2²³ + 127 rounds x, and leaves n + 127 in the low bits, which a shift makes an exponent.
  const bias = splat(12583039);
  const rounded = add(x, bias);
  const r = sub(x, sub(rounded, bias));
  let series = mulAdd(r, splat(0.00132186725), splat(0.00967169794));
  series = mulAdd(r, series, splat(0.0555089295));
  series = mulAdd(r, series, splat(0.24022238));
  series = mulAdd(r, series, splat(0.693146856));
  return mul(mulAdd(r, series, splat(1)), i32x4.shl(rounded, 23));
}

/** Below −60 it is exactly zero, so that no later product is subnormal, which is very slow. */
export function exp(x: v128): v128 {
  const power = exp2(mul(f32x4.pmin(f32x4.pmax(x, splat(-60)), splat(80)), splat(LOG2_E)));
  return v128.andnot(power, f32x4.lt(x, splat(-60)));
}

/** ln x = n·ln 2 + 2·atanh((m − 1)/(m + 1)), for x = 2ⁿ·m with m near 1. x must be positive. */
export function log(x: v128): v128 {
  const n = i32x4.shr_s(i32x4.sub(x, splat(0.70710678)), 23);
  const m = i32x4.sub(x, i32x4.shl(n, 23));
  const s = f32x4.div(sub(m, splat(1)), add(m, splat(1)));
  const q = mul(s, s);
  let series = mulAdd(q, splat(2.0 / 9), splat(2.0 / 7));
  series = mulAdd(q, series, splat(2.0 / 5));
  series = mulAdd(q, series, splat(2.0 / 3));
  series = mulAdd(q, series, splat(2));
  return mulAdd(f32x4.convert_i32x4_s(n), splat(0.69314718), mul(s, series));
}

/** For fused loops. Anything but a finite positive number gives a result that is not finite. */
export function vectorLog(x: v128): v128 {
  const isUsual = v128.and(f32x4.gt(x, splat(0)), f32x4.lt(x, splat(Infinity)));
  const unusual = v128.bitselect(splat(-Infinity), f32x4.sqrt(x), f32x4.eq(x, splat(0)));
  return v128.bitselect(log(x), unusual, isUsual);
}

import { add, log, mul, mulAdd, put, splat, sub } from './vector';

function scramble(input: v128): v128 {
  let bits = i32x4.mul(v128.xor(input, i32x4.shr_u(input, 16)), i32x4.splat(0x85ebca6b));
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 13)), i32x4.splat(0xc2b2ae35));
  return v128.xor(bits, i32x4.shr_u(bits, 16));
}

function unitInterval(bits: v128): v128 {
  return mul(add(f32x4.convert_i32x4_s(i32x4.shr_u(bits, 9)), splat(0.5)), splat(1.0 / 8388608));
}

/** cos θ = 1 − 2·sin²(θ/2), with a Taylor series for the sine. */
function cosineOfTurns(turns: v128): v128 {
  const x = mul(sub(turns, f32x4.nearest(turns)), splat(3.14159265));
  const q = mul(x, x);
  let series = mulAdd(q, splat(-1.0 / 39916800), splat(1.0 / 362880));
  series = mulAdd(q, series, splat(-1.0 / 5040));
  series = mulAdd(q, series, splat(1.0 / 120));
  series = mulAdd(q, series, splat(-1.0 / 6));
  const sine = mul(x, mulAdd(q, series, splat(1)));
  return mulAdd(mul(sine, sine), splat(-2), splat(1));
}

// Noise depends only on a key and a place. Its twin is in functions.wgsl.
function keyedUniform(key: v128, places: v128): v128 {
  return unitInterval(scramble(v128.xor(scramble(places), key)));
}

function keyedNormal(key: v128, places: v128): v128 {
  const first = scramble(v128.xor(scramble(places), key));
  const second = scramble(i32x4.add(i32x4.add(first, key), i32x4.splat(0x9e3779b9)));
  const radius = f32x4.sqrt(mul(splat(-2), log(unitInterval(first))));
  return mul(radius, cosineOfTurns(unitInterval(second)));
}

export function fillNoise(output: usize, count: i32, key: i32, isUniform: bool): void {
  const keys = i32x4.splat(key);
  for (let i = 0; i < count; i += 4) {
    const places = i32x4.add(i32x4.splat(i), i32x4(0, 1, 2, 3));
    put(output, i, count, isUniform ? keyedUniform(keys, places) : keyedNormal(keys, places));
  }
}

/** Adding 2²³ leaves a whole number below that in the low bits. */
function wholeOf(x: v128): v128 {
  return v128.xor(add(x, splat(8388608)), splat(8388608));
}

function keyOf(high: v128, low: v128): v128 {
  return v128.or(i32x4.shl(wholeOf(high), 16), wholeOf(low));
}

// Fused loops hold only floats, so they give the key in two halves.
export function vectorUniform(places: v128, high: v128, low: v128): v128 {
  return keyedUniform(keyOf(high, low), wholeOf(places));
}

export function vectorNormal(places: v128, high: v128, low: v128): v128 {
  return keyedNormal(keyOf(high, low), wholeOf(places));
}

export function vectorCos(x: v128): v128 {
  return cosineOfTurns(mul(x, splat(0.15915494)));
}

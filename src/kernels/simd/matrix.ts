import { add, at, clear, get, inside, mulAdd, put, splat, splatAt } from './vector';

/** Four rows by eight columns of C stay in registers while k runs. */
function block4x8(
  a: usize,
  aRow: i32,
  aStep: i32,
  b: usize,
  bRow: i32,
  c: usize,
  cRow: i32,
  k: i32,
): void {
  let c00 = get(c, 0);
  let c01 = get(c, 4);
  let c10 = get(c, cRow);
  let c11 = get(c, cRow + 4);
  let c20 = get(c, 2 * cRow);
  let c21 = get(c, 2 * cRow + 4);
  let c30 = get(c, 3 * cRow);
  let c31 = get(c, 3 * cRow + 4);
  const down = at(0, aRow);
  for (let step = 0; step < k; step++, a = at(a, aStep), b = at(b, bRow)) {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let factor = v128.load32_splat(a);
    c00 = mulAdd(factor, left, c00);
    c01 = mulAdd(factor, right, c01);
    factor = v128.load32_splat(a + down);
    c10 = mulAdd(factor, left, c10);
    c11 = mulAdd(factor, right, c11);
    factor = v128.load32_splat(a + 2 * down);
    c20 = mulAdd(factor, left, c20);
    c21 = mulAdd(factor, right, c21);
    factor = v128.load32_splat(a + 3 * down);
    c30 = mulAdd(factor, left, c30);
    c31 = mulAdd(factor, right, c31);
  }
  v128.store(c, c00);
  v128.store(c, c01, 16);
  v128.store(at(c, cRow), c10);
  v128.store(at(c, cRow), c11, 16);
  v128.store(at(c, 2 * cRow), c20);
  v128.store(at(c, 2 * cRow), c21, 16);
  v128.store(at(c, 3 * cRow), c30);
  v128.store(at(c, 3 * cRow), c31, 16);
}

/** Up to four rows by up to four columns, for the edges. Absent rows repeat the last, unstored. */
function edgeBlock(
  a: usize,
  aRow: i32,
  aStep: i32,
  b: usize,
  bRow: i32,
  c: usize,
  cRow: i32,
  k: i32,
  rows: i32,
  columns: i32,
): void {
  const second = min(1, rows - 1) * aRow;
  const third = min(2, rows - 1) * aRow;
  const fourth = min(3, rows - 1) * aRow;
  let c0 = splat(0);
  let c1 = c0;
  let c2 = c0;
  let c3 = c0;
  // Lanes past the edge hold arbitrary bits, which may be slow subnormal numbers.
  const wanted = inside(0, columns);
  for (let step = 0; step < k; step++, a = at(a, aStep), b = at(b, bRow)) {
    const part = v128.and(v128.load(b), wanted);
    c0 = mulAdd(splatAt(a, 0), part, c0);
    c1 = mulAdd(splatAt(a, second), part, c1);
    c2 = mulAdd(splatAt(a, third), part, c2);
    c3 = mulAdd(splatAt(a, fourth), part, c3);
  }
  put(c, 0, columns, add(get(c, 0), c0));
  if (rows > 1) put(at(c, cRow), 0, columns, add(get(c, cRow), c1));
  if (rows > 2) put(at(c, 2 * cRow), 0, columns, add(get(c, 2 * cRow), c2));
  if (rows > 3) put(at(c, 3 * cRow), 0, columns, add(get(c, 3 * cRow), c3));
}

/** The part of B that one pass reads should stay in the cache. */
const DEPTH_PER_PASS = 128;

/**
 * C += A·B, for an m × k matrix A and a k × n matrix B. A[i, j] is at i·aRow + j·aStep, so
 * swapping those two multiplies by a transpose at no cost.
 */
export function multiply(
  a: usize,
  aRow: i32,
  aStep: i32,
  b: usize,
  bRow: i32,
  c: usize,
  cRow: i32,
  m: i32,
  k: i32,
  n: i32,
): void {
  for (let first = 0; first < k; first += DEPTH_PER_PASS) {
    const depth = min(DEPTH_PER_PASS, k - first);
    const bPart = at(b, first * bRow);
    for (let i = 0; i < m; i += 4) {
      const aPart = at(a, i * aRow + first * aStep);
      const cPart = at(c, i * cRow);
      let j = 0;
      for (; i + 4 <= m && j + 8 <= n; j += 8) {
        block4x8(aPart, aRow, aStep, at(bPart, j), bRow, at(cPart, j), cRow, depth);
      }
      for (; j < n; j += 4) {
        edgeBlock(aPart, aRow, aStep, at(bPart, j), bRow, at(cPart, j), cRow, depth, m - i, n - j);
      }
    }
  }
}

/** Writes the transpose of a matrix whose rows lie `stride` apart. */
export function transpose(
  source: usize,
  stride: i32,
  rows: i32,
  columns: i32,
  target: usize,
): void {
  for (let j = 0; j < columns; j++) {
    for (let i = 0; i < rows; i++)
      store<f32>(at(target, j * rows + i), load<f32>(at(source, i * stride + j)));
  }
}

export function repeatRow(row: usize, target: usize, rows: i32, columns: i32): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j += 4) put(at(target, i * columns), j, columns, get(row, j));
  }
}

/** target += factor · source */
export function addScaled(target: usize, factor: f32, source: usize, count: i32): void {
  for (let j = 0; j < count; j += 4)
    put(target, j, count, mulAdd(splat(factor), get(source, j), get(target, j)));
}

export function columnSums(source: usize, rows: i32, columns: i32, target: usize): void {
  clear(target, columns);
  for (let i = 0; i < rows; i++) addScaled(target, 1, at(source, i * columns), columns);
}

// A matrix product as a WebAssembly function of three addresses. With its sizes fixed, the inner loop
// needs no arithmetic on addresses, and the edges need no masks.
import { range } from '../../math/arrays.ts';
import type { Product } from '../plan/steps.ts';
import { Code, I32 } from './assembler.ts';
import { load, store, type Lanes } from './lanes.ts';

/** The part of b that one pass reads should stay in the cache. */
const MOST_OF_B = 4096;

type Pointers = Record<'a' | 'b' | 'c', number>;

class ProductWriter {
  readonly code = new Code(3);
  private readonly product: Product;

  constructor(product: Product) {
    this.product = product;
    const {
      sizes: [batch, m, k, n],
      a: { strides: aStrides },
      b: { strides: bStrides },
    } = product;
    const depth = Math.max(32, Math.floor(MOST_OF_B / n));
    const first = k <= 2 * depth ? k : k - depth * Math.floor(k / depth - 1);
    this.each({ a: 0, b: 1, c: 2 }, batch, 1, [aStrides[0], bStrides[0], m * n], (own) => {
      this.pass(own, first, false);
      const rest = this.moved(own, [first * aStrides[2], first * bStrides[1], 0]);
      this.each(rest, k - first, depth, [aStrides[2], bStrides[1], 0], (part) =>
        this.pass(part, depth, true),
      );
    });
  }

  private moved({ a, b, c }: Pointers, floats: number[], times?: number): Pointers {
    const [nextA, nextB, nextC] = [a, b, c].map((pointer, k) => {
      if (floats[k] === 0) return pointer;
      this.code.get(pointer).whole(4 * floats[k]);
      if (times !== undefined) this.code.get(times).plain('mul');
      return this.code.plain('add').keep(I32);
    });
    return { a: nextA, b: nextB, c: nextC };
  }

  /** Goes through `count` items in blocks of `size`, the last of which may be smaller. */
  private each(
    pointers: Pointers,
    count: number,
    size: number,
    strides: number[],
    block: (own: Pointers, size: number) => void,
  ): void {
    const whole = count - (count % size);
    if (whole > size)
      this.code.repeat(whole, size, (counter) =>
        block(this.moved(pointers, strides, counter), size),
      );
    else if (whole > 0) block(pointers, size);
    if (whole < count)
      block(
        this.moved(
          pointers,
          strides.map((stride) => stride * whole),
        ),
        count - whole,
      );
  }

  private pass(pointers: Pointers, depth: number, adds: boolean): void {
    const {
      sizes: [, m, , n],
      a,
    } = this.product;
    this.each(pointers, m, n > 4 ? 4 : 6, [a.strides[1], 0, n], (strip, height) =>
      this.each(strip, n, 8, [0, 1, 1], (own, width) => this.tile(own, height, width, depth, adds)),
    );
  }

  /** A few rows by a few vectors of the result stay in registers while k runs. */
  private tile(
    pointers: Pointers,
    height: number,
    width: number,
    depth: number,
    adds: boolean,
  ): void {
    const {
      code,
      product: {
        sizes: [, , , n],
        a: { strides: aStrides },
        b: { strides: bStrides },
      },
    } = this;
    const counts = range(Math.ceil(width / 4)).map((v) => Math.min(4, width - 4 * v));
    const entries = (row: number, v: number): Lanes => ({
      pointer: pointers.c,
      bytes: 4 * (row * n + 4 * v),
      stride: 1,
      count: counts[v],
    });
    const totals = range(height).map((row) =>
      counts.map((_, v) => (adds ? load(code, entries(row, v)) : code.get(code.splat(0)).keep())),
    );
    // Unrolling this would make V8 load everything first, and run out of registers.
    this.each(pointers, depth, 1, [aStrides[2], bStrides[1], 0], ({ a, b }) => {
      const parts = counts.map((count, v) =>
        load(code, { pointer: b, bytes: 16 * v, stride: 1, count }),
      );
      totals.forEach((own, row) => {
        const factor = load(code, {
          pointer: a,
          bytes: 4 * row * aStrides[1],
          stride: 0,
          count: 4,
        });
        own.forEach((total, v) =>
          code.get(total, factor, parts[v]).vector('mul').vector('add').plain('set', total),
        );
      });
    });
    totals.forEach((own, row) => own.forEach((total, v) => store(code, entries(row, v), total)));
  }
}

/** The rows of b must be dense, and so is the result. */
export function productCode(product: Product): Code {
  return new ProductWriter(product).code;
}

// A fused loop as a WebAssembly function. Lengths and strides are fixed in it, and addresses are its arguments.
import { argmax, range } from '../../math/arrays.ts';
import { accessesOf, loadsOf, type Access, type Loop, type Store } from '../plan/steps.ts';
import { permuted } from '../plan/strides.ts';
import { Code, I32 } from './assembler.ts';
import { load, store, type Lanes } from './lanes.ts';
import { costOf, operate } from './loop-math.ts';

/** An inner loop of so few vectors is written out. */
const MOST_UNROLLED = 2;
export const NEUTRAL = { sum: 0, max: -Infinity };
const COMBINE = { sum: 'add', max: 'max' } as const;

/** Four neighbours along the last axis make a vector, so the axis on which that is cheapest goes last. */
function withBestAxisLast(loop: Loop): Loop {
  const work = loop.terms.reduce((total, { op }) => total + costOf(op), 0);
  const accesses = accessesOf(loop);
  const savings = loop.dims.map((length, axis) => {
    const moving = accesses.map(({ strides }) => Math.abs(strides[axis]));
    const scattered = moving.reduce(
      (total, stride) => total + (stride > 16 ? 12 : stride > 1 ? 5 : 0),
      0,
    );
    const gathered = loop.stores.filter(
      ({ reduce, access }) => reduce && access.strides[axis] === 0,
    ).length;
    return (
      -(
        Math.ceil(length / 4) * (work + loop.stores.length + scattered) +
        8 * gathered +
        accesses.length
      ) / length
    );
  });
  const best = argmax(savings);
  return permuted(loop, [...range(loop.dims.length).toSpliced(best, 1), best]);
}

/** A counter's address is four times its value, as if it were a float's. */
function countAt(code: Code, { pointer, bytes, stride }: Lanes): number {
  const steps = code.constant(Int32Array.from(range(4), (lane) => bytes + 4 * lane * stride));
  return code
    .get(pointer)
    .vector('intSplat')
    .get(steps)
    .vector('intAdd')
    .whole(2)
    .vector('intShiftRight')
    .vector('fromInt')
    .keep();
}

class LoopWriter {
  readonly code: Code;
  private readonly loop: Loop;
  private readonly accesses: Access[];
  private readonly last: number;
  /** For each term, the innermost axis on which it depends, or −1. It is worked out in that axis's loop. */
  private readonly depths: number[] = [];
  private readonly vectors: number[] = [];

  constructor(loop: Loop) {
    this.loop = loop;
    this.accesses = accessesOf(loop);
    this.code = new Code(this.accesses.length);
    this.last = loop.dims.length - 1;
    for (const term of loop.terms) {
      const depth =
        term.op === 'load' ? term.access.strides.findLastIndex((stride) => stride !== 0) : -1;
      this.depths.push(
        'args' in term ? Math.max(...term.args.map((arg) => this.depths[arg])) : depth,
      );
    }
    this.along(0, range(this.accesses.length));
  }

  private advanced(pointers: number[], axis: number, counter: number): number[] {
    return pointers.map((pointer, k) => {
      const stride = this.accesses[k].strides[axis];
      return stride === 0
        ? pointer
        : this.code
            .get(pointer, counter)
            .whole(4 * stride)
            .plain('mul')
            .plain('add')
            .keep(I32);
    });
  }

  private lanesOf(k: number, pointers: number[], first: number, count: number): Lanes {
    const stride = this.accesses[k].strides[this.last];
    return { pointer: pointers[k], bytes: 4 * first * stride, stride, count };
  }

  private workOut(depth: number, pointers: number[], first = 0, count = 4): void {
    const { code, vectors } = this;
    let loads = 0;
    this.loop.terms.forEach((term, k) => {
      if (term.op === 'load') loads++;
      if (this.depths[k] !== depth) return;
      if (term.op === 'literal') vectors[k] = code.splat(term.value);
      else if (term.op === 'load')
        vectors[k] = (term.access.block.kind === 'counter' ? countAt : load)(
          code,
          this.lanesOf(loads - 1, pointers, first, count),
        );
      else if ('args' in term)
        vectors[k] = operate(
          code,
          term.op,
          term.args.map((arg) => vectors[arg]),
        );
    });
  }

  private along(axis: number, pointers: number[]): void {
    this.workOut(axis - 1, pointers);
    if (axis === this.last) this.innermost(pointers);
    else
      this.code.repeat(this.loop.dims[axis], 1, (counter) =>
        this.along(axis + 1, this.advanced(pointers, axis, counter)),
      );
  }

  private innermost(pointers: number[]): void {
    const { code, loop, last } = this;
    const length = loop.dims[last];
    const firstStore = loadsOf(loop).length;
    // A reduction along this axis gathers in a vector, and reaches memory once.
    const totals = loop.stores.map(({ reduce, access }) =>
      reduce && access.strides[last] === 0 ? code.get(code.splat(NEUTRAL[reduce])).keep() : -1,
    );
    const visit = (own: number[], first: number, count: number): void => {
      this.workOut(last, own, first, count);
      loop.stores.forEach((each, k) => {
        if (totals[k] < 0)
          this.put(each, this.lanesOf(firstStore + k, own, first, count), this.vectors[each.term]);
        else this.gather(each, totals[k], count);
      });
    };
    const looped = length >> 2 > MOST_UNROLLED ? length - (length % 4) : 0;
    if (looped > 0)
      code.repeat(looped, 4, (counter) => visit(this.advanced(pointers, last, counter), 0, 4));
    for (let first = looped; first < length; first += 4)
      visit(pointers, first, Math.min(4, length - first));
    loop.stores.forEach((each, k) => {
      if (totals[k] >= 0)
        this.put(
          each,
          this.lanesOf(firstStore + k, pointers, 0, 1),
          this.acrossLanes(each, totals[k]),
        );
    });
  }

  private put({ reduce }: Store, lanes: Lanes, vector: number): void {
    const { code } = this;
    store(code, lanes, reduce ? code.apply(COMBINE[reduce], load(code, lanes), vector) : vector);
  }

  private gather({ term, reduce = 'sum' }: Store, total: number, count: number): void {
    const { code } = this;
    const inside = (): number =>
      code.constant(Int32Array.from(range(4), (lane) => -Number(lane < count)));
    const vector =
      count === 4
        ? this.vectors[term]
        : code.apply('select', this.vectors[term], code.splat(NEUTRAL[reduce]), inside());
    code.get(total, vector).vector(COMBINE[reduce]).plain('set', total);
  }

  private acrossLanes({ reduce = 'sum' }: Store, total: number): number {
    return [8, 4].reduce((vector, distance) => {
      const swapped = range(16).map((byte) => byte ^ distance);
      return this.code
        .get(vector, vector, vector)
        .vector('shuffle', ...swapped)
        .vector(COMBINE[reduce])
        .keep();
    }, total);
  }
}

/** The loop must have no product, and what it reduces into must hold the neutral value. */
export function loopCode(loop: Loop): Code {
  return new LoopWriter(withBestAxisLast(loop)).code;
}

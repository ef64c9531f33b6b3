// Fused loops as WGSL: the part of wgsl/loops.wgsl that differs between waves, and the table that it reads.
import { range } from '../../math/arrays.ts';
import {
  accessesOf,
  loadsOf,
  outlineOf,
  type Access,
  type Loop,
  type Place,
  type Product,
  type Term,
} from '../plan/steps.ts';
import { sizeOf, type MapOp } from '../trace/value.ts';
import productSource from '../wgsl/loop-product.wgsl?raw';
import loopsSource from '../wgsl/loops.wgsl?raw';
import tileSource from '../wgsl/matmul-tile.wgsl?raw';
import { groupsFor, type Kernel } from './dispatch.ts';

const keyOf = (high: string, low: string): string => `(u32(${high}) << 16u) | u32(${low})`;

const OPERATIONS: Record<MapOp, (...args: string[]) => string> = {
  add: (a, b) => `${a} + ${b}`,
  sub: (a, b) => `${a} - ${b}`,
  mul: (a, b) => `${a} * ${b}`,
  div: (a, b) => `${a} / ${b}`,
  max: (a, b) => `max(${a}, ${b})`,
  min: (a, b) => `min(${a}, ${b})`,
  less: (a, b) => `f32(${a} < ${b})`,
  equal: (a, b) => `f32(${a} == ${b})`,
  select: (flag, ifSo, ifNot) => `select(${ifNot}, ${ifSo}, ${flag} != 0.0)`,
  neg: (x) => `-${x}`,
  abs: (x) => `abs(${x})`,
  sqrt: (x) => `sqrt(${x})`,
  exp: (x) => `exp(${x})`,
  log: (x) => `log(${x})`,
  cos: (x) => `sin_cos_turns(${x} / TAU).y`,
  sigmoid: (x) => `sigmoid(vec4f(${x})).x`,
  normal: (place, high, low) => `keyed_normal(${keyOf(high, low)}, u32(${place}))`,
  uniform: (place, high, low) => `keyed_uniform(${keyOf(high, low)}, u32(${place}))`,
};

/** The axes that a loop reduces. */
export function reducedAxes(
  { dims, stores }: Loop,
  store = stores.find(({ reduce }) => reduce),
): number[] {
  return range(dims.length).filter((axis) => store?.access.strides[axis] === 0);
}

/** From `at` on, the table has the address of each access. */
function pointCode(loop: Loop): string {
  const rank = loop.dims.length;
  const accesses = accessesOf(loop);
  const addressOf = (k: number): string =>
    [
      `table[at + ${k}]`,
      ...accesses[k].strides.flatMap((stride, axis) =>
        stride === 0 ? [] : `c${axis} * ${stride}`,
      ),
    ].join(' + ');
  let accessCount = 0;
  const expressionOf = (term: Term): string => {
    if (term.op === 'product') return 'entry';
    // A shader may assume that infinities never occur.
    if (term.op === 'literal')
      return `f32(${Math.max(-3e38, Math.min(3e38, term.value)).toExponential()})`;
    if (term.op !== 'load') return OPERATIONS[term.op](...term.args.map((arg) => `t${arg}`));
    const address = addressOf(accessCount++);
    return term.access.block.kind === 'counter' ? `f32(${address})` : `arena[${address}]`;
  };
  let reductions = 0;
  return [
    'var rest = place;',
    ...range(rank)
      .reverse()
      .map((axis) =>
        axis > 0
          ? `let c${axis} = rest % ${loop.dims[axis]}; rest /= ${loop.dims[axis]};`
          : 'let c0 = rest;',
      ),
    ...loop.terms.map((term, k) => `let t${k} = ${expressionOf(term)};`),
    ...loop.stores.map(({ term, reduce }, k) => {
      const address = addressOf(loadsOf(loop).length + k);
      return reduce
        ? `targets[${reductions}] = ${address}; result[${reductions++}] = t${term};`
        : `arena[${address}] = t${term};`;
    }),
  ].join('\n');
}

function kindOf(loop: Loop): string {
  return `${outlineOf(loop)} ${loop.dims.slice(1)} ${accessesOf(loop)
    .map(({ strides }) => strides)
    .join(' ')}`;
}

function pointFunction(name: string, loops: Map<number, Loop>): string {
  const cases = [...loops].map(([kind, loop]) => `case ${kind}: {\n${pointCode(loop)}\n}`);
  return `fn ${name}(kind: i32, at: i32, place: i32, entry: f32) -> vec4f {
var result = vec4f();
switch kind {\n${cases.join('\n')}\ndefault: {}\n}
return result;\n}`;
}

export interface LoopShader {
  kernel: Kernel;
  kinds: Map<Loop, number>;
}

/** One shader for all of a plan's loops, since each shader costs far more to compile than each loop. */
export function loopShader(loops: Loop[]): LoopShader {
  const names = loops.map(kindOf);
  const numbers = new Map([...new Set(names)].map((name, kind) => [name, kind]));
  const kinds = new Map(loops.map((loop, k) => [loop, numbers.get(names[k]) as number]));
  const examples = (hasProduct: boolean): Map<number, Loop> =>
    new Map(
      [...kinds]
        .filter(([{ product }]) => !!product === hasProduct)
        .map(([loop, kind]) => [kind, loop]),
    );
  const points = `${pointFunction('loop_point', examples(false))}\n${pointFunction('product_point', examples(true))}`;
  return {
    kinds,
    kernel: {
      name: 'fused-loops',
      variant: points,
      sources: [loopsSource, tileSource, productSource, points],
    },
  };
}

/** What the shader reads to run one wave. The axes that a loop reduces must be its last. */
export function waveTable(
  loops: Loop[],
  { kinds }: LoopShader,
  addressOf: (place: Place) => number,
): { table: number[]; workgroups: number } {
  const table = [loops.length, ...loops.flatMap(() => [0, 0])];
  const fieldsOf = (accesses: Access[]): number[] =>
    accesses.flatMap((access) => [addressOf(access), ...access.strides]);
  let workgroups = 0;
  loops.forEach((loop, k) => {
    const { dims, stores, product } = loop;
    const terms = sizeOf(reducedAxes(loop).map((axis) => dims[axis]));
    const outputs = sizeOf(dims) / terms;
    const lanes = Math.min(64, 2 ** Math.max(0, Math.floor(Math.log2(terms)) - 3));
    const reductions = stores.filter(({ reduce }) => reduce);
    const productAt = product ? table.length : 0;
    if (product) table.push(...product.sizes.slice(1), ...fieldsOf([product.a, product.b]));
    workgroups += product ? tilesOf(product) : groupsFor(outputs * lanes);
    table.splice(1 + 2 * k, 2, workgroups, table.length);
    const isMax = Number(reductions[0]?.reduce === 'max');
    table.push(
      kinds.get(loop) as number,
      productAt,
      outputs,
      terms,
      lanes,
      reductions.length,
      isMax,
    );
    table.push(...accessesOf(loop).map(addressOf));
  });
  return { table, workgroups };
}

function tilesOf({ sizes: [batch, m, , n] }: Product): number {
  return batch * Math.ceil(m / 32) * Math.ceil(n / 32);
}

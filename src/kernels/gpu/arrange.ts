// Readies fused steps for the graphics card, where all the loops that can run at once share a dispatch.
import { range } from '../../math/arrays.ts';
import type { Wave } from '../plan/device.ts';
import {
  readsOf,
  temporary,
  writesOf,
  type Block,
  type Loop,
  type Step,
  type Term,
} from '../plan/steps.ts';
import { denseAccess, permuted } from '../plan/strides.ts';
import { reducedAxes } from './loop-shader.ts';

/** A thread gathers its reductions in one vector. */
const MOST_REDUCTIONS = 4;
const LEAST_SLAB = 512;

export function hasShader(loop: Loop): boolean {
  const reductions = loop.stores.filter(({ reduce }) => reduce);
  const kinds = new Set(reductions.map((store) => `${store.reduce} ${reducedAxes(loop, store)}`));
  return loop.product
    ? reductions.length === 0
    : kinds.size <= 1 && reductions.length <= MOST_REDUCTIONS;
}

/** A small product of very many terms, as a weight's gradient is, would leave most of the card idle. */
function inSlabs(loop: Loop): Loop[] {
  if (!loop.product) return [loop];
  const {
    a,
    b,
    sizes: [batch, m, k, n],
  } = loop.product;
  const slabs = range(Math.floor(k / LEAST_SLAB) + 1).findLast((count) => k % count === 0) ?? 1;
  if (batch > 1 || slabs < 4 || m * n > k * LEAST_SLAB) return [loop];
  const depth = k / slabs;
  const parts = { block: temporary(slabs * m * n), offset: 0 };
  const total = { block: temporary(m * n), offset: 0 };
  const entry: Term = { op: 'load', access: denseAccess(total, loop.dims) };
  return [
    {
      kind: 'loop',
      dims: [parts.block.size],
      terms: [{ op: 'product' }],
      stores: [{ access: { ...parts, strides: [1] }, term: 0 }],
      product: {
        a: { ...a, strides: a.strides.with(0, depth * a.strides[2]) },
        b: { ...b, strides: b.strides.with(0, depth * b.strides[1]) },
        sizes: [slabs, m, depth, n],
      },
    },
    {
      kind: 'loop',
      dims: [m * n, slabs],
      terms: [{ op: 'load', access: { ...parts, strides: [1, m * n] } }],
      stores: [{ access: { ...total, strides: [1, 0] }, term: 0, reduce: 'sum' }],
    },
    {
      ...loop,
      product: undefined,
      terms: loop.terms.map((term) => (term.op === 'product' ? entry : term)),
    },
  ];
}

function withReducedAxesLast(loop: Loop): Loop {
  const reduced = reducedAxes(loop);
  return permuted(loop, [
    ...range(loop.dims.length).filter((axis) => !reduced.includes(axis)),
    ...reduced,
  ]);
}

/** Each loop runs in the first wave after what it waits for. A call is a wave by itself, between those. */
export function inWaves(fused: Step[]): Wave[] {
  const written = new Map<Block, number>();
  const read = new Map<Block, number>();
  const levels: { loops: Step[]; calls: Wave[] }[] = [{ loops: [], calls: [] }];
  for (const step of fused.flatMap((each): Step[] =>
    each.kind === 'loop' ? inSlabs(each).map(withReducedAxesLast) : [each],
  )) {
    const reads = readsOf(step);
    const writes = writesOf(step);
    const after = Math.max(
      0,
      ...reads.map((block) => written.get(block) ?? 0),
      ...writes.map((block) => read.get(block) ?? 0),
    );
    const level = after + Number(step.kind === 'loop');
    levels[level] ??= { loops: [], calls: [] };
    if (step.kind === 'loop') levels[level].loops.push(step);
    else levels[level].calls.push([step]);
    for (const block of reads) read.set(block, Math.max(level, read.get(block) ?? 0));
    for (const block of writes) written.set(block, Math.max(level, written.get(block) ?? 0));
  }
  return levels.flatMap(({ loops, calls }) => [loops, ...calls]).filter(({ length }) => length > 0);
}

// A plan is a flat list of steps over blocks of one arena. Lengths and offsets count floats.
import type { MapOp, Reduction } from '../trace/value.ts';

export interface Block {
  /** A counter has no memory: reading it gives the offset that was asked for. */
  kind: 'temporary' | 'inputs' | 'bound' | 'counter';
  size: number;
  /** Among the bound tensors. */
  index?: number;
}

export interface Place {
  block: Block;
  offset: number;
  /** In a loop that runs several times, how far it moves each time. */
  advance?: number;
}

/** The entry at a loop's coordinates lies at offset + Σ coordinate·stride. */
export interface Access extends Place {
  strides: number[];
}

/** An operation's `args` are the places of earlier terms. */
export type Term =
  | { op: 'load'; access: Access }
  | { op: 'literal'; value: number }
  | { op: 'product' }
  | { op: MapOp; args: number[] };

export interface Store {
  access: Access;
  term: number;
  /** Over the axes whose stride is 0. */
  reduce?: Reduction;
}

/** `a` runs over [batch, m, k], and `b` over [batch, k, n]. */
export interface Product {
  a: Access;
  b: Access;
  sizes: [batch: number, m: number, k: number, n: number];
}

/** Works out its terms at each point of `dims`. With a product, those points are its entries in order. */
export interface Loop {
  kind: 'loop';
  dims: number[];
  terms: Term[];
  stores: Store[];
  product?: Product;
  /** How often its wave runs. The default is once. */
  times?: number;
}

export interface Call<Launch = unknown> {
  kind: 'call';
  args: (Place & { size: number; isWritten: boolean })[];
  launch: Launch;
}

export type Step = Loop | Call;

export function temporary(size: number): Block {
  return { kind: 'temporary', size };
}

export function sameAccess(a: Access, b: Access): boolean {
  return (
    a.block === b.block &&
    a.offset === b.offset &&
    a.strides.every((stride, axis) => stride === b.strides[axis])
  );
}

export function loadsOf({ terms }: Pick<Loop, 'terms'>): Access[] {
  const loads: Access[] = [];
  for (const term of terms) if (term.op === 'load') loads.push(term.access);
  return loads;
}

/** The loads, and then the stores. Generated code takes their addresses in this order. */
export function accessesOf(loop: Loop): Access[] {
  return [...loadsOf(loop), ...loop.stores.map(({ access }) => access)];
}

export function readsOf(step: Step): Block[] {
  const places =
    step.kind === 'call'
      ? step.args
      : [...loadsOf(step), ...(step.product ? [step.product.a, step.product.b] : [])];
  return places.map(({ block }) => block);
}

export function writesOf(step: Step): Block[] {
  return step.kind === 'call'
    ? step.args.filter(({ isWritten }) => isWritten).map(({ block }) => block)
    : step.stores.map(({ access }) => access.block);
}

export function withLoads(terms: Term[], change: (access: Access) => Access): Term[] {
  return terms.map((term) =>
    term.op === 'load' ? { op: 'load', access: change(term.access) } : term,
  );
}

/** The same loop over other axes. */
export function overAxes(loop: Loop, dims: number[], change: (access: Access) => Access): Loop {
  return {
    ...loop,
    dims,
    terms: withLoads(loop.terms, change),
    stores: loop.stores.map((store) => ({ ...store, access: change(store.access) })),
  };
}

function sameTerm(a: Term, b: Term): boolean {
  if (a.op !== b.op) return false;
  if (a.op === 'load') return sameAccess(a.access, (b as typeof a).access);
  if (a.op === 'literal') return a.value === (b as typeof a).value;
  return a.op === 'product' || a.args.every((arg, k) => arg === (b as typeof a).args[k]);
}

/** Adds terms to `list`, but none that it has already or that `known` finds in it. Returns their new places. */
export function append(
  list: Term[],
  terms: Term[],
  known?: (term: Term) => number | undefined,
): number[] {
  const places: number[] = [];
  for (const term of terms) {
    const own = 'args' in term ? { op: term.op, args: term.args.map((arg) => places[arg]) } : term;
    const found = known?.(own) ?? list.findIndex((other) => sameTerm(other, own));
    places.push(found < 0 ? list.push(own) - 1 : found);
  }
  return places;
}

/** What generated code depends on, apart from lengths and strides. */
export function outlineOf({ terms, stores }: Loop): string {
  const parts = terms.map((term) => {
    if (term.op === 'load') return term.access.block.kind === 'counter' ? 'counter' : 'load';
    return term.op === 'literal' ? term.value : term.op + ('args' in term ? term.args.join() : '');
  });
  return `${parts.join(' ')} > ${stores.map(({ term, reduce = '' }) => reduce + term).join(' ')}`;
}

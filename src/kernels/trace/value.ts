// The graph that a trace builds. A value stands in for a tensor: it has a shape, but no numbers.

/** Element-wise operations. A comparison gives 1 or 0, and the two noises take a place and a key's halves. */
export type MapOp =
  | 'add'
  | 'sub'
  | 'mul'
  | 'div'
  | 'max'
  | 'min'
  | 'less'
  | 'equal'
  | 'select'
  | 'neg'
  | 'abs'
  | 'sqrt'
  | 'exp'
  | 'log'
  | 'cos'
  | 'sigmoid'
  | 'normal'
  | 'uniform';

export type Reduction = 'sum' | 'max';

/** For each axis of a view: the source's axis, or −1 where it repeats. `starts` is by the source's axes. */
export interface View {
  axes: number[];
  starts?: number[];
  backwards?: number;
}

/** A call of one of our hand-written kernels. It writes those of its values that are blanks. */
export interface KernelCall<Launch = unknown> {
  id: number;
  values: Value[];
  /** Whatever else the engine needs to make the call. */
  launch: Launch;
}

export type Recipe =
  | { kind: 'literal'; value: number }
  /** Numbers that the step supplies afresh each time. */
  | { kind: 'input'; offset: number }
  /** A tensor that outlives the step, such as a weight. */
  | { kind: 'bound'; index: number }
  /** 0, 1, 2 … */
  | { kind: 'count' }
  | { kind: 'map'; op: MapOp }
  | { kind: 'reshape' }
  | { kind: 'view'; view: View }
  | { kind: 'reduce'; op: Reduction; axes: number[] }
  | { kind: 'concat'; axis: number }
  /** [batch, m, k] times [batch, k, n] */
  | { kind: 'product' }
  /** Its source, stored rather than computed again where it is used. */
  | { kind: 'stored' }
  | { kind: 'blank'; isCleared: boolean; calls: KernelCall[] };

/** How gradients pass back through an operation. Each is a function, which is called only if something needs it. */
export interface Derivation {
  sources: Value[];
  outputs: Value[];
  backward: (upstream: Value[]) => ((() => Value) | undefined)[];
}

/** A step does something that a plan cannot hold, though eager execution may. */
export class Untraceable extends Error {}

let made = 0;

/** Later values and calls have higher ids. */
export function nextId(): number {
  return made++;
}

export function sizeOf(shape: readonly number[]): number {
  let size = 1;
  for (const length of shape) size *= length;
  return size;
}

function refuse(): never {
  throw new Untraceable('it uses an operation that has no compiled form');
}

export class Value {
  readonly id = nextId();
  readonly dtype = 'float32';
  readonly shape: number[];
  readonly size: number;
  readonly rank: number;
  readonly recipe: Recipe;
  readonly sources: Value[];
  derivation: Derivation | undefined;

  constructor(shape: readonly number[], recipe: Recipe, sources: Value[] = []) {
    this.shape = [...shape];
    this.size = sizeOf(shape);
    this.rank = shape.length;
    this.recipe = recipe;
    this.sources = sources;
  }

  dispose(): void {}

  // With these, a stock op takes it for a tensor, and is stopped when it looks for the numbers.
  get dataId(): never {
    return refuse();
  }
}
Object.assign(Value.prototype, { data: refuse, dataSync: refuse, throwIfDisposed() {} });

/** Gives a new value its gradients, one for each source. */
export function derived(
  output: Value,
  sources: Value[],
  ...gradients: ((upstream: Value) => Value)[]
): Value {
  output.derivation = {
    sources,
    outputs: [output],
    backward: ([upstream]) => gradients.map((gradient) => () => gradient(upstream)),
  };
  return output;
}

export function literal(value: number, shape: number[] = []): Value {
  return new Value(shape, { kind: 'literal', value: Math.fround(value) });
}

/** The same numbers, through which no gradient passes. */
export function detached(x: Value): Value {
  return new Value(x.shape, { kind: 'reshape' }, [x]);
}

// Traced arithmetic. Each gradient follows TensorFlow.js's, at ties and corners too.
import { range } from '../../math/arrays.ts';
import {
  axesOf,
  axisOf,
  broadcastTo,
  mustFit,
  reduced,
  reshape,
  squeeze,
  sum,
  transpose,
  type Axes,
} from './shaping.ts';
import { derived, detached, literal, sizeOf, Value, type MapOp } from './value.ts';

type Operand = Value | number;

/** Brings operands to one shape, as NumPy does. */
function aligned(...operands: Operand[]): Value[] {
  const shapes = operands.map((each) => (typeof each === 'number' ? [] : each.shape));
  const rank = Math.max(...shapes.map(({ length }) => length));
  const shape = range(rank).map((axis) => {
    const lengths = shapes
      .map((each) => each[axis - rank + each.length] ?? 1)
      .filter((length) => length !== 1);
    mustFit(
      lengths.every((length) => length === lengths[0]),
      'broadcasting',
      ...shapes,
    );
    return lengths[0] ?? 1;
  });
  return operands.map((each) =>
    typeof each === 'number' ? literal(each, shape) : broadcastTo(each, shape),
  );
}

/** An element-wise operation with no gradient. */
export function mapped(op: MapOp, ...operands: Operand[]): Value {
  const sources = aligned(...operands);
  return new Value(sources[0].shape, { kind: 'map', op }, sources);
}

type Gradient = (dy: Value, y: Value, ...sources: Value[]) => Value;

function operation(op: MapOp, ...gradients: Gradient[]): (...operands: Operand[]) => Value {
  return (...operands) => {
    const y = mapped(op, ...operands);
    return derived(
      y,
      y.sources,
      ...gradients.map((gradient) => (dy: Value) => gradient(dy, y, ...y.sources)),
    );
  };
}

export const less = (a: Operand, b: Operand): Value => mapped('less', a, b);
export const greater = (a: Operand, b: Operand): Value => less(b, a);
export const equal = (a: Operand, b: Operand): Value => mapped('equal', a, b);
export const step = (x: Value): Value => less(0, x);
export const select = (flag: Value, ifSo: Operand, ifNot: Operand): Value =>
  mapped('select', flag, ifSo, ifNot);

export const neg: (x: Operand) => Value = operation('neg', (dy) => neg(dy));
export const add = operation(
  'add',
  (dy) => dy,
  (dy) => dy,
);
export const sub = operation(
  'sub',
  (dy) => dy,
  (dy) => neg(dy),
);
export const mul: (a: Operand, b: Operand) => Value = operation(
  'mul',
  (dy, _y, _a, b) => mul(dy, b),
  (dy, _y, a) => mul(dy, a),
);
export const div: (a: Operand, b: Operand) => Value = operation(
  'div',
  (dy, _y, _a, b) => div(dy, b),
  (dy, y, _a, b) => neg(div(mul(dy, y), b)),
);
export const maximum = operation(
  'max',
  (dy, _y, a, b) => select(less(a, b), 0, dy),
  (dy, _y, a, b) => select(less(a, b), dy, 0),
);
export const abs = operation('abs', (dy, _y, x) => select(step(x), dy, neg(dy)));
export const sqrt = operation('sqrt', (dy, y) => div(dy, mul(y, 2)));
export const exp = operation('exp', (dy, y) => mul(dy, y));
export const log = operation('log', (dy, _y, x) => div(dy, x));
export const sigmoid = operation('sigmoid', (dy, y) => mul(dy, mul(y, sub(1, y))));
export const cos: (x: Operand) => Value = operation('cos', (dy, _y, x) => neg(mul(dy, sin(x))));

export function sin(x: Value): Value {
  return cos(sub(x, Math.PI / 2));
}

/** A function that is made of others, but has a simpler gradient than theirs. */
export function withGradient(x: Value, y: Value, gradient: (dy: Value) => Value): Value {
  return derived(detached(y), [x], gradient);
}

export function square(x: Value): Value {
  return withGradient(x, mul(x, x), (dy) => mul(dy, mul(x, 2)));
}

export function relu(x: Value): Value {
  const y = mapped('max', x, 0);
  return derived(y, [x], (dy) => select(step(y), dy, 0));
}

export function leakyRelu(x: Value, leak: number): Value {
  const leaked = (each: Value): Value => select(step(x), each, mul(each, leak));
  return withGradient(x, leaked(x), leaked);
}

export function tanh(x: Value): Value {
  const y = sub(mul(sigmoid(mul(x, 2)), 2), 1);
  return derived(y, [x], (dy) => mul(dy, sub(1, mul(y, y))));
}

export function clipByValue(x: Value, low: number, high: number): Value {
  const y = mapped('min', mapped('max', x, low), high);
  return derived(y, [x], (dy) => select(equal(x, y), dy, 0));
}

/** max(x, 0) + log(1 + e), with e = exp(−|x|). A series keeps the digits of a small e. */
export function softplus(x: Value): Value {
  const e = exp(neg(abs(x)));
  const series = mul(e, sub(1, mul(e, sub(1 / 2, mul(e, 1 / 3)))));
  const y = add(mapped('max', x, 0), select(less(e, 0.01), series, log(add(e, 1))));
  return derived(y, [x], (dy) => mul(dy, sigmoid(x)));
}

/** Abramowitz and Stegun's 7.1.26, which is good to 1.5e-7. */
const ERF_SERIES = [1.061405429, -1.453152027, 1.421413741, -0.284496736, 0.254829592];

export function erf(x: Value): Value {
  const t = div(1, add(mul(abs(x), 0.3275911), 1));
  const bell = exp(neg(mul(x, x)));
  const tail = mul(
    ERF_SERIES.reduce<Operand>((total, each) => mul(add(total, each), t), 0),
    bell,
  );
  const y = select(less(x, 0), sub(tail, 1), sub(1, tail));
  return derived(y, [x], (dy) => mul(dy, mul(bell, 2 / Math.sqrt(Math.PI))));
}

export function addN(terms: Value[]): Value {
  return terms.reduce((a, b) => add(a, b));
}

export function mean(x: Value, along: Axes = null, keepsAxes = false): Value {
  const total = sum(x, along, keepsAxes);
  return mul(total, total.size / x.size);
}

export function max(x: Value, along: Axes = null, keepsAxes = false): Value {
  const axes = axesOf(x, along);
  const y = reduced('max', x, axes);
  derived(y, [x], (dy) => mul(dy, equal(x, y)));
  return keepsAxes ? y : squeeze(y, axes);
}

export function moments(x: Value, along: Axes): { mean: Value; variance: Value } {
  return { mean: mean(x, along), variance: mean(square(sub(x, mean(x, along, true))), along) };
}

export function count(shape: number[]): Value {
  return new Value(shape, { kind: 'count' });
}

/** [batch, m, k] times [batch, k, n] */
function product(a: Value, b: Value): Value {
  const [batch, m, k] = a.shape;
  const n = b.shape[2];
  const flipped = (x: Value): Value => transpose(x, [0, 2, 1]);
  // Products with a single term, or a single column, are quicker as plain loops.
  const y =
    k === 1
      ? mul(a, b)
      : n === 1
        ? sum(mul(a, flipped(b)), 2, true)
        : new Value([batch, m, n], { kind: 'product' }, [a, b]);
  return derived(
    detached(y),
    [a, b],
    (dy) => product(dy, flipped(b)),
    (dy) => product(flipped(a), dy),
  );
}

/** Over the last two axes. A plain matrix `b` serves every leading index of `a`. */
export function matMul(a: Value, b: Value): Value {
  const [k, n] = b.shape.slice(-2);
  const batch = b.size / (k * n);
  mustFit(
    a.shape[a.rank - 1] === k && (batch === 1 || sizeOf(a.shape.slice(0, -2)) === batch),
    'matMul',
    a.shape,
    b.shape,
  );
  return reshape(
    product(reshape(a, [batch, -1, k]), reshape(b, [batch, k, n])),
    a.shape.with(-1, n),
  );
}

/** As a product with a triangle of ones. */
export function cumsum(x: Value, along = 0, isExclusive = false): Value {
  const axis = axisOf(along, x.rank);
  const length = x.shape[axis];
  const triangle = less(count([length, 1]), add(count([length]), isExclusive ? 0 : 1));
  const swap = range(x.rank)
    .with(axis, x.rank - 1)
    .with(-1, axis);
  return transpose(matMul(transpose(x, swap), triangle), swap);
}

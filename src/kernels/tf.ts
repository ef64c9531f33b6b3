// TensorFlow.js as the methods see it. An op that is named here runs at once, as the stock one does,
// unless a step is being traced. Any other op works only outside a trace.
import '@tensorflow/tfjs-core/dist/register_all_gradients';
import * as stock from '@tensorflow/tfjs-core';
import * as algebra from './trace/algebra.ts';
import { gradientsOf } from './trace/gradients.ts';
import { offsetOf, recording, traced, type Form, type Recorder } from './trace/recorder.ts';
import * as shaping from './trace/shaping.ts';
import { literal, Untraceable, type Value } from './trace/value.ts';

export * from '@tensorflow/tfjs-core';

/** A function that does something else altogether in a trace. */
function either<Op extends (...args: never[]) => unknown>(
  eager: Op,
  inTrace: (recorder: Recorder, ...args: never[]) => unknown,
): Op {
  return ((...args) => (recording ? inTrace(recording, ...args) : eager(...args))) as Op;
}

type Numbers = Float32Array | number[] | number[][];

function shapeOf(values: unknown): number[] {
  return typeof values === 'number'
    ? []
    : [(values as Numbers).length, ...shapeOf((values as Numbers)[0] ?? 0)];
}

/** Returns where it ended. */
function copyInto(target: Float32Array, start: number, values: Numbers): number {
  if (typeof values[0] === 'object')
    return (values as number[][]).reduce((at, row) => copyInto(target, at, row), start);
  if (values.length > 16) target.set(values as number[], start);
  else for (let k = 0; k < values.length; k++) target[start + k] = values[k] as number;
  return start + values.length;
}

function input(recorder: Recorder, values: Numbers, shape = shapeOf(values)): Value {
  const slot = recorder.slot(shape);
  const count = copyInto(recorder.inputs, offsetOf(slot), values) - offsetOf(slot);
  if (count !== slot.size) throw new Error(`A tensor of [${shape}] was given ${count} numbers.`);
  return slot;
}

/** Plain numbers become input slots, so that a rate or a temperature may change between steps. */
function operand(recorder: Recorder, x: unknown): unknown {
  if (typeof x === 'number') return recorder.scalar(x);
  return Array.isArray(x) || x instanceof Float32Array ? input(recorder, x) : x;
}

function binary<Op extends (a: never, b: never) => unknown>(eager: Op, form: Form): Op {
  return ((a, b) =>
    recording
      ? recording.call(form, [operand(recording, a), operand(recording, b)])
      : eager(a, b)) as Op;
}

export const tensor = either(stock.tensor, input);
export const scalar = either(stock.scalar, (recorder, value: number) => recorder.scalar(value));
export const fill = traced(stock.fill, (shape: number[], value: number) => literal(value, shape));
export const zeros = traced(stock.zeros, (shape: number[]) => literal(0, shape));
export const ones = traced(stock.ones, (shape: number[]) => literal(1, shape));
export const zerosLike = traced(stock.zerosLike, ({ shape }: Value) => literal(0, shape));
export const onesLike = traced(stock.onesLike, ({ shape }: Value) => literal(1, shape));
export const range = traced(
  (start: number, stop: number): stock.Tensor => stock.range(start, stop),
  (start: number, stop: number) => algebra.add(algebra.count([stop - start]), start),
);

export const add = binary(stock.add, algebra.add);
export const sub = binary(stock.sub, algebra.sub);
export const mul = binary(stock.mul, algebra.mul);
export const div = binary(stock.div, algebra.div);
export const maximum = binary(stock.maximum, algebra.maximum);
export const less = binary(stock.less, algebra.less);
export const greater = binary(stock.greater, algebra.greater);
export const equal = binary(stock.equal, algebra.equal);
export const matMul = binary(
  (a: stock.Tensor, b: stock.Tensor) => stock.matMul(a, b),
  algebra.matMul,
);

export const neg = traced(stock.neg, algebra.neg);
export const abs = traced(stock.abs, algebra.abs);
export const square = traced(stock.square, algebra.square);
export const sqrt = traced(stock.sqrt, algebra.sqrt);
export const exp = traced(stock.exp, algebra.exp);
export const log = traced(stock.log, algebra.log);
export const sin = traced(stock.sin, algebra.sin);
export const cos = traced(stock.cos, algebra.cos);
export const erf = traced(stock.erf, algebra.erf);
export const sigmoid = traced(stock.sigmoid, algebra.sigmoid);
export const tanh = traced(stock.tanh, algebra.tanh);
export const softplus = traced(stock.softplus, algebra.softplus);
export const relu = traced(stock.relu, algebra.relu);
export const leakyRelu = traced(
  (x: stock.Tensor, leak: number) => stock.leakyRelu(x, leak),
  algebra.leakyRelu,
);
export const step = traced((x: stock.Tensor) => stock.step(x), algebra.step);
export const clipByValue = traced(stock.clipByValue, algebra.clipByValue);
export const addN = traced(stock.addN, algebra.addN);
/** In a trace a comparison gives floats already. */
export const cast = traced(
  (x: stock.Tensor, type: 'float32') => stock.cast(x, type),
  (x: Value) => x,
);

export const sum = traced(stock.sum, shaping.sum);
export const mean = traced(stock.mean, algebra.mean);
export const max = traced(stock.max, algebra.max);
export const moments = traced(
  (x: stock.Tensor, axes: number[]) => stock.moments(x, axes),
  algebra.moments,
);
export const cumsum = traced(
  (x: stock.Tensor, axis?: number, isExclusive?: boolean) => stock.cumsum(x, axis, isExclusive),
  algebra.cumsum,
);

export const clone = traced(stock.clone, (x: Value) => shaping.reshape(x, x.shape));
export const reshape = traced(stock.reshape, shaping.reshape);
export const expandDims = traced(stock.expandDims, shaping.expandDims);
export const squeeze = traced(
  (x: stock.Tensor, axes: number[]) => stock.squeeze(x, axes),
  shaping.squeeze,
);
export const transpose = traced(stock.transpose, shaping.transpose);
export const reverse = traced(
  (x: stock.Tensor, axis: number) => stock.reverse(x, axis),
  shaping.reverse,
);
export const tile = traced(stock.tile, shaping.tile);
export const slice = traced(stock.slice, shaping.slice);
export const concat = traced(stock.concat, shaping.concat);
export const split = traced(stock.split, shaping.split);
export const stack = traced(stock.stack, shaping.stack);
export const unstack = traced(stock.unstack, shaping.unstack);

// A plan has its memory laid out beforehand.
export const tidy = either(stock.tidy, (_recorder, work: () => unknown) => work());
export const dispose = either(stock.dispose, () => {});

export function assignAll(variables: stock.Variable[], values: stock.Tensor[]): void {
  if (recording) recording.assign(variables, values);
  else
    variables.forEach(
      (each, k) => each !== values[k] && stock.Variable.prototype.assign.call(each, values[k]),
    );
}

export function variable(initial: stock.Tensor, isTrainable = true): stock.Variable {
  if (recording) throw new Untraceable('it makes a variable');
  const made = stock.variable(initial, isTrainable);
  made.assign = (value) => assignAll([made], [value]);
  return made;
}

export interface Differentiated {
  value: stock.Scalar;
  /** One for each variable. A variable that the loss does not use has none. */
  gradients: (stock.Tensor | undefined)[];
}

export function valueAndGradients(
  loss: () => stock.Scalar,
  variables: stock.Variable[],
): Differentiated {
  if (recording) {
    const value = loss();
    return { value, gradients: recording.call(gradientsOf, [value, variables]) as stock.Tensor[] };
  }
  const { value, grads } = stock.variableGrads(loss, variables);
  return { value, gradients: variables.map(({ name }) => grads[name]) };
}

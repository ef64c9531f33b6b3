// Traced operations that move and gather numbers, each with its gradient.
import { range } from '../../math/arrays.ts';
import { derived, literal, sizeOf, Value, type Reduction, type View } from './value.ts';

export function sameShape(a: readonly number[], b: readonly number[]): boolean {
  let axis = 0;
  while (axis < a.length && a[axis] === b[axis]) axis++;
  return axis === a.length && axis === b.length;
}

export function mustFit(condition: boolean, what: string, ...shapes: number[][]): void {
  if (!condition) throw new Error(`Bad shapes for ${what}: [${shapes.join('] and [')}].`);
}

/** A negative axis counts from the end. */
export function axisOf(axis: number, rank: number): number {
  return axis < 0 ? axis + rank : axis;
}

function viewOf(x: Value, shape: number[], view: View): Value {
  return new Value(shape, { kind: 'view', view }, [x]);
}

/** One length may be −1, for whatever is left. */
export function reshape(x: Value, wanted: number[]): Value {
  const shape = wanted.map((length) => (length < 0 ? x.size / -sizeOf(wanted) : length));
  mustFit(sizeOf(shape) === x.size && shape.every(Number.isInteger), 'reshape', x.shape, wanted);
  return derived(new Value(shape, { kind: 'reshape' }, [x]), [x], (dy) => reshape(dy, x.shape));
}

export function expandDims(x: Value, axis = 0): Value {
  return reshape(x, x.shape.toSpliced(axisOf(axis, x.rank + 1), 0, 1));
}

export function squeeze(x: Value, axes: number[]): Value {
  return reshape(
    x,
    x.shape.filter((_, axis) => !axes.includes(axis)),
  );
}

export function transpose(x: Value, axes = range(x.rank).reverse()): Value {
  const moved = viewOf(
    x,
    axes.map((axis) => x.shape[axis]),
    { axes },
  );
  return derived(moved, [x], (dy) =>
    transpose(
      dy,
      axes.map((_, axis) => axes.indexOf(axis)),
    ),
  );
}

export function reverse(x: Value, axis: number): Value {
  const backwards = axisOf(axis, x.rank);
  const starts = x.shape.map((length, k) => (k === backwards ? length - 1 : 0));
  const reversed = viewOf(x, x.shape, { axes: range(x.rank), starts, backwards });
  return derived(reversed, [x], (dy) => reverse(dy, axis));
}

export function broadcastTo(x: Value, shape: number[]): Value {
  if (sameShape(x.shape, shape)) return x;
  const added = shape.length - x.rank;
  const axes = shape.map((length, axis) => (x.shape[axis - added] === length ? axis - added : -1));
  return derived(viewOf(x, shape, { axes }), [x], (dy) => {
    const repeated = range(shape.length).filter((axis) => axes[axis] < 0);
    return reshape(sum(dy, repeated), x.shape);
  });
}

export function tile(x: Value, times: number[]): Value {
  const apart = reshape(
    x,
    x.shape.flatMap((length) => [1, length]),
  );
  return reshape(
    broadcastTo(
      apart,
      x.shape.flatMap((length, axis) => [times[axis], length]),
    ),
    x.shape.map((length, axis) => length * times[axis]),
  );
}

/** Axes that are not named, and lengths of −1, run to the end. */
export function slice(x: Value, begin: number | number[], size: number | number[] = []): Value {
  const starts = x.shape.map((_, axis) => [begin].flat()[axis] ?? 0);
  const rests = x.shape.map((length, axis) => length - starts[axis]);
  const shape = rests
    .map((rest, axis) => [size].flat()[axis] ?? rest)
    .map((length, axis) => (length < 0 ? rests[axis] : length));
  mustFit(
    shape.every((length, axis) => length <= rests[axis]),
    'slice',
    x.shape,
    starts,
    shape,
  );
  return derived(viewOf(x, shape, { axes: range(x.rank), starts }), [x], (dy) =>
    rests.reduce((padded, rest, axis) => {
      const zeros = (length: number): Value => literal(0, padded.shape.with(axis, length));
      return concat([zeros(starts[axis]), padded, zeros(rest - shape[axis])], axis);
    }, dy),
  );
}

function partsOf(x: Value, lengths: number[], axis: number): Value[] {
  let end = 0;
  return lengths.map((length) => {
    const starts = x.shape.map(() => 0).with(axis, (end += length) - length);
    return viewOf(x, x.shape.with(axis, length), { axes: range(x.rank), starts });
  });
}

export function concat(all: Value[], along = 0): Value {
  const parts = all.filter(({ size }) => size > 0);
  if (parts.length < 2) return parts[0] ?? all[0];
  const axis = axisOf(along, parts[0].rank);
  const lengths = parts.map(({ shape }) => shape[axis]);
  const shape = parts[0].shape.with(
    axis,
    lengths.reduce((a, b) => a + b),
  );
  for (const part of parts)
    mustFit(
      sameShape(part.shape.with(axis, shape[axis]), shape),
      'concat',
      parts[0].shape,
      part.shape,
    );
  const whole = new Value(shape, { kind: 'concat', axis }, parts);
  whole.derivation = {
    sources: parts,
    outputs: [whole],
    backward: ([dy]) => partsOf(dy, lengths, axis).map((part) => () => part),
  };
  return whole;
}

export function split(x: Value, into: number | number[], along = 0): Value[] {
  const axis = axisOf(along, x.rank);
  const lengths = typeof into === 'number' ? range(into).fill(x.shape[axis] / into) : into;
  mustFit(
    lengths.every(Number.isInteger) && lengths.reduce((a, b) => a + b) === x.shape[axis],
    'split',
    x.shape,
    lengths,
  );
  const outputs = partsOf(x, lengths, axis);
  const derivation = {
    sources: [x],
    outputs,
    backward: (all: Value[]) => [() => concat(all, axis)],
  };
  for (const output of outputs) output.derivation = derivation;
  return outputs;
}

export function stack(parts: Value[], axis = 0): Value {
  return concat(
    parts.map((part) => expandDims(part, axis)),
    axis,
  );
}

export function unstack(x: Value, axis = 0): Value[] {
  return split(x, x.shape[axis], axis).map((part) => squeeze(part, [axis]));
}

export type Axes = number | number[] | null;

export function axesOf(x: Value, axes: Axes): number[] {
  return [axes ?? range(x.rank)].flat().map((axis) => axisOf(axis, x.rank));
}

/** With no gradient. The reduced axes stay, with length 1. */
export function reduced(op: Reduction, x: Value, axes: number[]): Value {
  const shape = x.shape.map((length, axis) => (axes.includes(axis) ? 1 : length));
  return new Value(
    shape,
    sameShape(shape, x.shape) ? { kind: 'reshape' } : { kind: 'reduce', op, axes },
    [x],
  );
}

export function sum(x: Value, along: Axes = null, keepsAxes = false): Value {
  const axes = axesOf(x, along);
  const total = derived(reduced('sum', x, axes), [x], (dy) => broadcastTo(dy, x.shape));
  return keepsAxes ? total : squeeze(total, axes);
}

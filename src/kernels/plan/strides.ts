// Walking the same memory under other shapes.
import { range } from '../../math/arrays.ts';
import { sameShape } from '../trace/shaping.ts';
import { sizeOf } from '../trace/value.ts';
import { accessesOf, overAxes, type Access, type Loop, type Place } from './steps.ts';

/** Row by row. An axis of length 1 always has the stride 0. */
export function denseAccess({ block, offset }: Place, shape: number[]): Access {
  return {
    block,
    offset,
    strides: shape.map((length, axis) => (length === 1 ? 0 : sizeOf(shape.slice(axis + 1)))),
  };
}

export function isDense(access: Access, shape: number[]): boolean {
  return denseAccess(access, shape).strides.every(
    (stride, axis) => stride === access.strides[axis],
  );
}

/** The strides that visit the same entries in the same order under another shape, if any do. */
export function restrided(strides: number[], from: number[], to: number[]): number[] | null {
  const result = to.map(() => 0);
  let source = from.length - 1;
  // The run of evenly spaced entries that is being handed out, from the last axis on.
  let length = 1;
  let stride = 0;
  for (let axis = to.length - 1; axis >= 0; axis--) {
    if (to[axis] === 1) continue;
    for (; length % to[axis] !== 0; source--) {
      if (from[source] === 1) continue;
      if (length === 1) stride = strides[source];
      else if (strides[source] !== stride * length) return null;
      length *= from[source];
    }
    result[axis] = stride;
    stride *= to[axis];
    length /= to[axis];
  }
  return result;
}

/** `dims` must suit all its accesses. */
export function reshaped(loop: Loop, dims: number[]): Loop {
  if (sameShape(loop.dims, dims)) return loop;
  return overAxes(loop, dims, (access) => ({
    ...access,
    strides: restrided(access.strides, loop.dims, dims) as number[],
  }));
}

export function permuted(loop: Loop, axes: number[]): Loop {
  const pick = (list: number[]): number[] => axes.map((axis) => list[axis]);
  return overAxes(loop, pick(loop.dims), (access) => ({
    ...access,
    strides: pick(access.strides),
  }));
}

/** With as few axes as its accesses allow, and at least one. */
export function collapsed(loop: Loop): Loop {
  const accesses = accessesOf(loop);
  const dims: number[] = [];
  let before = -1;
  loop.dims.forEach((length, axis) => {
    if (length === 1) return;
    const continues =
      before >= 0 && accesses.every(({ strides }) => strides[before] === strides[axis] * length);
    dims.push(continues ? length * (dims.pop() as number) : length);
    before = axis;
  });
  return reshaped(loop, dims.length > 0 ? dims : [1]);
}

/** The coarsest shape that splits the axes of both, if there is one. */
export function commonDims(a: number[], b: number[]): number[] | null {
  if (sameShape(a, b)) return a;
  if (sizeOf(a) !== sizeOf(b)) return null;
  const spans = [a, b].flatMap((dims) =>
    range(dims.length + 1).map((axis) => sizeOf(dims.slice(axis))),
  );
  const cuts = [...new Set(spans)].sort((x, y) => y - x);
  const dims = cuts.slice(1).map((span, axis) => cuts[axis] / span);
  return dims.every(Number.isInteger) ? dims : null;
}

// Readies fused steps for the processor.
import type { Wave } from '../plan/device.ts';
import {
  overAxes,
  temporary,
  type Access,
  type Loop,
  type Place,
  type Product,
  type Step,
  type Term,
} from '../plan/steps.ts';
import { collapsed, commonDims, denseAccess, isDense, reshaped } from '../plan/strides.ts';
import { sizeOf } from '../trace/value.ts';
import { NEUTRAL } from './loop-code.ts';

/** A product's entries go through the rest of its loop in strips of about this many, which stay in the nearest cache. */
const STRIP = 4096;
function plainLoop(dims: number[], term: Term, access: Access): Loop {
  return collapsed({ kind: 'loop', dims, terms: [term], stores: [{ access, term: 0 }] });
}

function multiplication(product: Product, target: Place): Loop {
  const [batch, m, , n] = product.sizes;
  return { ...plainLoop([batch * m * n], { op: 'product' }, { ...target, strides: [1] }), product };
}

/** Each wave is a strip's product and then the rest of the loop. The first runs for every whole strip. */
function inStrips(whole: Loop, product: Product): Wave[] {
  const [batch, m, k, n] = product.sizes;
  const dims = batch === 1 && m > 1 ? commonDims(whole.dims, [m, n]) : null;
  const loop = reshaped(whole, dims ?? [1, ...whole.dims]);
  const [count, ...rest] = loop.dims;
  const rows = m / count;
  // Each strip reads all of b, so a large b asks for wider ones.
  const wanted = Math.max(STRIP, (k * n) / 4) / sizeOf(rest);
  // The kernel works on four rows at a time.
  const perStrip = Math.min(count, rows >= 4 ? Math.ceil(wanted) : 4 * Math.ceil(wanted / 4));
  const strip = temporary(perStrip * sizeOf(rest));
  const waveOf = (first: number, length: number, times: number): Wave => {
    const own = [length, ...rest];
    const moved = (access: Access, stride = access.strides[0]): Access => ({
      ...access,
      offset: access.offset + first * stride,
      advance: length * stride,
    });
    const entries = denseAccess({ block: strip, offset: 0 }, own);
    const part = overAxes(loop, own, (access) => moved(access));
    const sizes = product.sizes.with(1, length * rows) as Product['sizes'];
    const terms = part.terms.map((term): Term =>
      term.op === 'product' ? { op: 'load', access: entries } : term,
    );
    return [
      {
        ...multiplication(
          { ...product, a: moved(product.a, rows * product.a.strides[1]), sizes },
          entries,
        ),
        times,
      },
      collapsed({ ...part, product: undefined, terms, times }),
    ];
  };
  const left = count % perStrip;
  return [
    waveOf(0, perStrip, Math.floor(count / perStrip)),
    ...(left > 0 ? [waveOf(count - left, left, 1)] : []),
  ];
}

function productSteps(loop: Loop, given: Product): Wave[] {
  // The kernel reads the rows of b four entries at a time.
  const shape = given.sizes.toSpliced(1, 1);
  const b =
    given.b.strides[2] === 1
      ? given.b
      : denseAccess({ block: temporary(sizeOf(shape)), offset: 0 }, shape);
  const product = { ...given, b };
  const [{ access, reduce }, ...others] = loop.stores;
  const isBare =
    loop.terms.length === 1 && others.length === 0 && !reduce && isDense(access, loop.dims);
  return [
    ...(b === given.b ? [] : [[plainLoop(shape, { op: 'load', access: given.b }, b)]]),
    ...(isBare ? [[multiplication(product, access)]] : inStrips(loop, product)),
  ];
}

/** Clears what a loop reduces into, and leaves each product with nothing to do but store its entries. */
export function arranged(step: Step): Wave[] {
  if (step.kind === 'call') return [[step]];
  const clearings = step.stores.flatMap(({ reduce, access }) => {
    const { size } = access.block;
    return reduce
      ? plainLoop([size], { op: 'literal', value: NEUTRAL[reduce] }, denseAccess(access, [size]))
      : [];
  });
  return [
    ...clearings.map((loop) => [loop]),
    ...(step.product ? productSteps(step, step.product) : [[step]]),
  ];
}

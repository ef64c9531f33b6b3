// Readies fused steps for the processor.
import { range } from '../../math/arrays.ts';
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

function inStrips(whole: Loop, product: Product): Step[] {
  const [batch, m, , n] = product.sizes;
  const dims = batch === 1 && m > 1 ? commonDims(whole.dims, [m, n]) : null;
  const loop = reshaped(whole, dims ?? [1, ...whole.dims]);
  const [count, ...rest] = loop.dims;
  const perStrip = Math.min(
    count,
    sizeOf(rest) > STRIP && m / count >= 4 ? 1 : 4 * Math.ceil(STRIP / (4 * sizeOf(rest))),
  );
  const strip = temporary(perStrip * sizeOf(rest));
  return range(Math.ceil(count / perStrip)).flatMap((k) => {
    const first = k * perStrip;
    const own = [Math.min(perStrip, count - first), ...rest];
    const entries = denseAccess({ block: strip, offset: 0 }, own);
    const part = overAxes(loop, own, (access) => ({
      ...access,
      offset: access.offset + first * access.strides[0],
    }));
    const a = {
      ...product.a,
      offset: product.a.offset + ((first * m) / count) * product.a.strides[1],
    };
    return [
      multiplication(
        { ...product, a, sizes: product.sizes.with(1, (own[0] * m) / count) as Product['sizes'] },
        entries,
      ),
      collapsed({
        ...part,
        product: undefined,
        terms: part.terms.map((term): Term =>
          term.op === 'product' ? { op: 'load', access: entries } : term,
        ),
      }),
    ];
  });
}

function productSteps(loop: Loop, given: Product): Step[] {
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
    ...(b === given.b ? [] : [plainLoop(shape, { op: 'load', access: given.b }, b)]),
    ...(isBare ? [multiplication(product, access)] : inStrips(loop, product)),
  ];
}

/** Clears what a loop reduces into, and leaves each product with nothing to do but store its entries. */
export function arranged(step: Step): Step[] {
  if (step.kind === 'call') return [step];
  const clearings = step.stores.flatMap(({ reduce, access }) => {
    const { size } = access.block;
    return reduce
      ? plainLoop([size], { op: 'literal', value: NEUTRAL[reduce] }, denseAccess(access, [size]))
      : [];
  });
  return [...clearings, ...(step.product ? productSteps(step, step.product) : [step])];
}

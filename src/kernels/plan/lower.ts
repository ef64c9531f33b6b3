// From a traced graph to steps. A value that is used once is never stored: it becomes part of its user's loop.
import { range } from '../../math/arrays.ts';
import { ALIGNMENT, type Program } from '../trace/recorder.ts';
import { sameShape } from '../trace/shaping.ts';
import {
  sizeOf,
  Value,
  type KernelCall,
  type MapOp,
  type Reduction,
  type View,
} from '../trace/value.ts';
import {
  append,
  loadsOf,
  sameAccess,
  temporary,
  withLoads,
  type Access,
  type Block,
  type Loop,
  type Place,
  type Step,
  type Term,
} from './steps.ts';
import { collapsed, denseAccess, isDense, permuted, restrided } from './strides.ts';

/** How to work out a value at each point of its shape. The last term is the result. */
type Formula = Term[];

const MOST_TERMS = 48;
/** So short a formula for a single number is repeated wherever it is used. */
const FEW_TERMS = 5;
const COUNTER: Block = { kind: 'counter', size: 0 };

/** What the results depend on, in the order of its making, and how many users each value has. */
function survey(results: Value[]): { order: (Value | KernelCall)[]; users: Map<Value, number> } {
  const found = new Set<Value | KernelCall>(results);
  const users = new Map(results.map((value) => [value, 1]));
  for (const each of found) {
    for (const source of new Set(each instanceof Value ? each.sources : each.values)) {
      users.set(source, (users.get(source) ?? 0) + 1);
      found.add(source);
    }
    if (each instanceof Value && each.recipe.kind === 'blank')
      for (const call of each.recipe.calls) found.add(call);
  }
  return { order: [...found].sort((a, b) => a.id - b.id), users };
}

function loadOf(place: Place, shape: number[]): Formula {
  return [{ op: 'load', access: denseAccess(place, shape) }];
}

function plainLoad([term, ...rest]: Formula): Access | null {
  return term.op === 'load' && rest.length === 0 && term.access.block !== COUNTER
    ? term.access
    : null;
}

function isLiteral([term, ...rest]: Formula, value: number): boolean {
  return term.op === 'literal' && term.value === value && rest.length === 0;
}

function applied(op: MapOp, operands: Formula[]): Formula {
  const neutral = op === 'mul' ? 1 : op === 'add' ? 0 : NaN;
  const idle = operands.findIndex((operand) => isLiteral(operand, neutral));
  if (idle >= 0) return operands[1 - idle];
  const terms: Term[] = [];
  const args = operands.map((operand) => append(terms, operand)[operand.length - 1]);
  return [...terms, { op, args }];
}

function viewed(
  formula: Formula,
  shape: number[],
  { axes, starts = [], backwards }: View,
): Formula {
  return withLoads(formula, ({ block, offset, strides }) => ({
    block,
    offset: starts.reduce((total, start, axis) => total + start * strides[axis], offset),
    strides: axes.map((source, axis) =>
      source < 0 || shape[axis] === 1
        ? 0
        : axis === backwards
          ? 0 - strides[source]
          : strides[source],
    ),
  }));
}

/** Turns a loop to follow what it reads, so that it can join the loop that wrote that. */
function inReadingOrder(loop: Loop): Loop {
  const whole = loadsOf(loop).filter(({ strides }) => strides.every((stride) => stride > 0));
  const orders = whole.map(({ strides }) =>
    range(strides.length).sort((a, b) => strides[b] - strides[a]),
  );
  return orders.length > 0 && orders.every((order) => sameShape(order, orders[0]))
    ? collapsed(permuted(loop, orders[0]))
    : loop;
}

class Lowering {
  readonly steps: Step[] = [];
  private readonly formulas = new Map<Value, Formula>();
  private readonly inputs: Block;

  constructor(inputSize: number) {
    this.inputs = { kind: 'inputs', size: inputSize };
  }

  lower(value: Value, users: number): void {
    const formula =
      value.size === 0
        ? loadOf({ block: temporary(0), offset: 0 }, value.shape)
        : this.formulaFor(value);
    this.formulas.set(value, formula);
    if (users > 1 || formula.length > MOST_TERMS) this.settle(value);
  }

  call({ values, launch }: KernelCall): void {
    const taken = new Set<Block>();
    const args = values.map((value) => {
      let place = this.densePlace(value);
      // WebGPU binds a buffer only at certain offsets, and no part of it twice.
      if (
        place.offset % ALIGNMENT !== 0 ||
        (taken.has(place.block) && value.recipe.kind !== 'blank')
      )
        place = this.copy(value);
      taken.add(place.block);
      return { ...place, size: value.size, isWritten: value.recipe.kind === 'blank' };
    });
    this.steps.push({ kind: 'call', args, launch });
  }

  /** Every new value is stored before any variable changes. Fusion then removes the needless copies. */
  assign(assignments: Program['assignments']): void {
    const placeOf = (value: Value): Access | null => plainLoad(this.formulaOf(value));
    const changes = assignments.filter(({ target, value }) => {
      const source = placeOf(value);
      return !source || !sameAccess(source, placeOf(target) as Access);
    });
    const sources = changes.map(({ value }) =>
      placeOf(value)?.block.kind === 'temporary'
        ? this.formulaOf(value)
        : loadOf(this.copy(value), value.shape),
    );
    changes.forEach(({ target }, k) =>
      this.emit(target.shape, sources[k], placeOf(target) as Access),
    );
  }

  densePlace(value: Value): Place {
    const access = plainLoad(this.formulaOf(value));
    return access && isDense(access, value.shape) ? access : this.store(value);
  }

  copy(value: Value): Place {
    const place = { block: temporary(value.size), offset: 0 };
    this.emit(value.shape, this.formulaOf(value), denseAccess(place, value.shape));
    return place;
  }

  private formulaOf(value: Value): Formula {
    return this.formulas.get(value) as Formula;
  }

  private emit(dims: number[], terms: Formula, access: Access, reduce?: Reduction): void {
    if (sizeOf(dims) === 0) return;
    const stores = [{ access, term: terms.length - 1, reduce }];
    this.steps.push(inReadingOrder(collapsed({ kind: 'loop', dims, terms, stores })));
  }

  private store(value: Value): Place {
    const place = this.copy(value);
    this.formulas.set(value, loadOf(place, value.shape));
    return place;
  }

  /** Stores a value that would otherwise be worked out more than once. */
  private settle(value: Value): void {
    const formula = this.formulaOf(value);
    const isOneNumber = loadsOf({ terms: formula }).every(({ strides }) =>
      strides.every((stride) => stride === 0),
    );
    if (formula.length > (isOneNumber ? FEW_TERMS : 1)) this.store(value);
  }

  private formulaFor(value: Value): Formula {
    const { recipe, shape, size, sources } = value;
    const [source] = sources;
    const fresh = (): Access => denseAccess({ block: temporary(size), offset: 0 }, shape);
    switch (recipe.kind) {
      case 'literal':
        return [{ op: 'literal', value: recipe.value }];
      case 'input':
        return loadOf({ block: this.inputs, offset: recipe.offset }, shape);
      case 'bound':
        return loadOf({ block: { kind: 'bound', size, index: recipe.index }, offset: 0 }, shape);
      case 'count':
        return loadOf({ block: COUNTER, offset: 0 }, shape);
      case 'map':
        return applied(
          recipe.op,
          sources.map((each) => this.formulaOf(each)),
        );
      case 'view':
        if (size > source.size) this.settle(source);
        return viewed(this.formulaOf(source), shape, recipe.view);
      case 'reshape': {
        const stridesOf = ({ strides }: Access): number[] | null =>
          restrided(strides, source.shape, shape);
        if (!loadsOf({ terms: this.formulaOf(source) }).every(stridesOf)) this.store(source);
        return withLoads(this.formulaOf(source), (access) => ({
          ...access,
          strides: stridesOf(access) as number[],
        }));
      }
      case 'stored':
        return loadOf(this.copy(source), shape);
      case 'reduce': {
        const access = fresh();
        this.emit(source.shape, this.formulaOf(source), access, recipe.op);
        return loadOf(access, shape);
      }
      case 'concat': {
        const whole = fresh();
        let offset = 0;
        for (const part of sources) {
          this.emit(part.shape, this.formulaOf(part), { ...whole, offset });
          offset += part.shape[recipe.axis] * whole.strides[recipe.axis];
        }
        return loadOf(whole, shape);
      }
      case 'product': {
        const [a, b] = sources.map(
          (each) => plainLoad(this.formulaOf(each)) ?? denseAccess(this.store(each), each.shape),
        );
        const access = fresh();
        const sizes: [number, number, number, number] = [
          shape[0],
          shape[1],
          source.shape[2],
          shape[2],
        ];
        this.steps.push(
          collapsed({
            kind: 'loop',
            dims: shape,
            terms: [{ op: 'product' }],
            stores: [{ access, term: 0 }],
            product: { a, b, sizes },
          }),
        );
        return loadOf(access, shape);
      }
      case 'blank': {
        const access = fresh();
        if (recipe.isCleared) this.emit(shape, [{ op: 'literal', value: 0 }], access);
        return loadOf(access, shape);
      }
    }
  }
}

export function lower({ outputs, assignments, inputSize }: Program): {
  steps: Step[];
  outputs: Block[];
} {
  const { order, users } = survey([
    ...outputs,
    ...assignments.flatMap(({ target, value }) => [target, value]),
  ]);
  const lowering = new Lowering(inputSize);
  for (const each of order) {
    if (each instanceof Value) lowering.lower(each, users.get(each) as number);
    else lowering.call(each);
  }
  const blocks = outputs.map((output) => lowering.copy(output).block);
  lowering.assign(assignments);
  return { steps: lowering.steps, outputs: blocks };
}

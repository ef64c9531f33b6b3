// Joins a loop with the loop or product that feeds it, so that values pass in registers.
import {
  accessesOf,
  append,
  readsOf,
  sameAccess,
  writesOf,
  type Block,
  type Loop,
  type Step,
  type Term,
} from './steps.ts';
import { collapsed, commonDims, reshaped } from './strides.ts';

const MOST_TERMS = 96;

/** A step and its place in the order. */
interface Entry {
  step: Step;
  place: number;
  reads: Set<Block>;
  writes: Set<Block>;
}

/** Whether each point of `own` meets, in what `other` writes, only the same point. */
function staysInStep(own: Loop, other: Loop): boolean {
  const accesses = accessesOf(own);
  return other.stores.every(({ access, reduce }) => {
    if (own.product && [own.product.a.block, own.product.b.block].includes(access.block))
      return false;
    return accesses.every(
      (each) => each.block !== access.block || (!reduce && sameAccess(each, access)),
    );
  });
}

function joined(earlier: Loop, later: Loop): Loop | null {
  if ((earlier.product && later.product) || earlier.terms.length + later.terms.length > MOST_TERMS)
    return null;
  const dims = commonDims(earlier.dims, later.dims);
  if (!dims) return null;
  const [first, second] = [earlier, later].map((loop) => reshaped(loop, dims));
  if (!staysInStep(first, second) || !staysInStep(second, first)) return null;
  const terms = [...first.terms];
  const places = append(terms, second.terms, (term) =>
    term.op === 'load'
      ? first.stores.find(({ access }) => access.block === term.access.block)?.term
      : undefined,
  );
  const stores = [
    ...first.stores,
    ...second.stores.map((store) => ({ ...store, term: places[store.term] })),
  ];
  return collapsed({ kind: 'loop', dims, terms, stores, product: first.product ?? second.product });
}

class Order {
  readonly entries = new Set<Entry>();
  private readonly readers = new Map<Block, Set<Entry>>();
  private readonly writers = new Map<Block, Set<Entry>>();

  add(step: Step, place: number): Entry {
    const entry = { step, place, reads: new Set(readsOf(step)), writes: new Set(writesOf(step)) };
    this.entries.add(entry);
    for (const users of this.listsOf(entry)) users.add(entry);
    return entry;
  }

  remove(entry: Entry): void {
    this.entries.delete(entry);
    for (const users of this.listsOf(entry)) users.delete(entry);
  }

  /** The earlier steps whose results it reads, the latest first. */
  feeding({ reads, place }: Entry): Entry[] {
    const all = new Set([...reads].flatMap((block) => [...usersOf(this.writers, block)]));
    return [...all].filter((other) => other.place < place).sort((a, b) => b.place - a.place);
  }

  /** Whether it can move to another place without passing a step that it must follow or precede. */
  canMove({ reads, writes, place }: Entry, to: number): boolean {
    const isPassed = (users: Set<Entry>): boolean => {
      for (const other of users) if ((other.place - place) * (other.place - to) < 0) return true;
      return false;
    };
    return (
      ![...reads, ...writes].some((block) => isPassed(usersOf(this.writers, block))) &&
      ![...writes].some((block) => isPassed(usersOf(this.readers, block)))
    );
  }

  private listsOf({ reads, writes }: Entry): Set<Entry>[] {
    return [
      ...[...reads].map((block) => usersOf(this.readers, block)),
      ...[...writes].map((block) => usersOf(this.writers, block)),
    ];
  }
}

function usersOf(users: Map<Block, Set<Entry>>, block: Block): Set<Entry> {
  return users.get(block) ?? (users.set(block, new Set()).get(block) as Set<Entry>);
}

function joinWithFeeder(order: Order, entry: Entry, canRun: (loop: Loop) => boolean): Entry | null {
  if (entry.step.kind !== 'loop') return null;
  for (const feeder of order.feeding(entry)) {
    if (feeder.step.kind !== 'loop') continue;
    const place = order.canMove(entry, feeder.place)
      ? feeder.place
      : order.canMove(feeder, entry.place)
        ? entry.place
        : -1;
    const loop = place >= 0 && joined(feeder.step, entry.step);
    if (!loop || !canRun(loop)) continue;
    order.remove(feeder);
    order.remove(entry);
    return order.add(loop, place);
  }
  return null;
}

function withOnly(loop: Loop, stores: Loop['stores']): Loop {
  const needed = new Set(stores.map(({ term }) => term));
  for (const place of needed) {
    const term = loop.terms[place];
    if ('args' in term) for (const arg of term.args) needed.add(arg);
  }
  const kept = [...needed].sort((a, b) => a - b);
  const terms = kept.map((place): Term => {
    const term = loop.terms[place];
    return 'args' in term ? { op: term.op, args: term.args.map((arg) => kept.indexOf(arg)) } : term;
  });
  const product = terms.some(({ op }) => op === 'product') ? loop.product : undefined;
  return collapsed({
    ...loop,
    terms,
    product,
    stores: stores.map((store) => ({ ...store, term: kept.indexOf(store.term) })),
  });
}

function withoutUnreadStores(steps: Step[], outputs: Block[]): Step[] {
  const read = new Set(outputs);
  return steps
    .toReversed()
    .flatMap((step) => {
      const stores =
        step.kind === 'loop' &&
        step.stores.filter(({ access: { block } }) => block.kind === 'bound' || read.has(block));
      if (stores && stores.length === 0) return [];
      const kept = stores ? withOnly(step, stores) : step;
      for (const block of readsOf(kept)) read.add(block);
      return kept;
    })
    .reverse();
}

/** `canRun` says which loops the engine has code for. */
export function fuse(steps: Step[], outputs: Block[], canRun: (loop: Loop) => boolean): Step[] {
  const order = new Order();
  steps.forEach((step, place) => {
    let entry: Entry | null = order.add(step, place);
    while (entry) entry = joinWithFeeder(order, entry, canRun);
  });
  const fused = [...order.entries].sort((a, b) => a.place - b.place).map(({ step }) => step);
  return withoutUnreadStores(fused, outputs);
}

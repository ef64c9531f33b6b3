// Traces a step the first time, and afterwards only checks that it goes the same way.
//
// A step's own code runs every time, on values that hold no numbers. Each call that it makes is looked
// up among those that have followed the same calls before. A match costs a comparison, and returns
// what that call returned then. Anything else opens a branch, and so leads to a program of its own.
import { Tensor } from '@tensorflow/tfjs-core';
import { mustFit, sameShape } from './shaping.ts';
import { detached, literal, sizeOf, Untraceable, Value } from './value.ts';

/** Builds a call's part of the graph. It must depend on nothing but its arguments. */
export type Form = (...args: never[]) => unknown;

export interface Program {
  outputs: Value[];
  /** The last value of each bound tensor that the step assigns. */
  assignments: { target: Value; index: number; value: Value }[];
  inputSize: number;
}

interface Call {
  form: Form | null;
  /** Its arguments, flattened. */
  atoms: unknown[];
  result: unknown;
  next: Call[];
}

/** A kernel on WebGPU can be given an input directly if it starts at a multiple of this. */
export const ALIGNMENT = 64;
const CLOSE = Symbol('end of a list or an object');

export function alignedUp(floats: number): number {
  return ALIGNMENT * Math.ceil(floats / ALIGNMENT);
}

function assignForm(olds: Value[], values: Value[]): Value[] {
  return values.map((value, k) => {
    mustFit(sameShape(olds[k].shape, value.shape), 'an assignment', olds[k].shape, value.shape);
    return detached(value);
  });
}

/** The one value for each place and shape, so that calls can be compared by the identity of their arguments. */
function leafOf(
  leaves: Map<number, Value[]>,
  place: number,
  shape: readonly number[],
  kind: 'input' | 'bound',
): Value {
  const known = leaves.get(place) ?? [];
  for (const leaf of known) if (sameShape(leaf.shape, shape)) return leaf;
  const leaf = new Value(
    shape,
    kind === 'input' ? { kind, offset: place } : { kind, index: place },
  );
  leaves.set(place, [...known, leaf]);
  return leaf;
}

/** The recorder whose step is running. */
export let recording: Recorder | null = null;

export class Recorder {
  /** The latest step's numbers, and the tensors that it uses, in the order of their first use. */
  inputs = new Float32Array(1024);
  readonly tensors: Tensor[] = [];

  private readonly start: Call = { form: null, atoms: [], result: null, next: [] };
  private at = this.start;
  private inputSize = 0;
  /** While a form runs, the calls that it makes are part of it, and are not looked up. */
  private isInForm = false;
  private readonly atoms: unknown[] = [];
  private atomCount = 0;
  private readonly slots = new Map<number, Value[]>();
  private readonly bounds = new Map<number, Value[]>();
  /** By their places among `tensors`. */
  private readonly bound: Value[] = [];
  private boundCount = 0;
  /** What the step reads for each tensor, which changes if it assigns one. */
  private readonly values = new Map<Tensor, Value>();

  record(step: () => unknown[]): Program {
    if (recording) throw new Error('A traced step cannot start another.');
    this.at = this.start;
    this.inputSize = this.boundCount = 0;
    this.values.clear();
    setRecording(this);
    try {
      const program = this.call(this.programForm, [step(), this.inputSize]) as Program;
      this.tensors.length = this.boundCount;
      return program;
    } finally {
      setRecording(null);
    }
  }

  call(form: Form, args: unknown[]): unknown {
    if (this.isInForm) return form(...(args as never[]));
    this.atomCount = 0;
    for (let k = 0; k < args.length; k++) this.flatten(args[k]);
    const result = this.follow(form, args);
    // The caller may change a list that it is given.
    return Array.isArray(result) ? result.slice() : result;
  }

  /** A slot for numbers that may differ in each step. They belong at `offsetOf(slot)` in `inputs`. */
  slot(shape: readonly number[]): Value {
    if (this.isInForm) throw new Untraceable('a compiled operation makes a tensor of its own');
    const size = sizeOf(shape);
    const offset = size < 16 ? this.inputSize : alignedUp(this.inputSize);
    this.inputSize = offset + size;
    if (this.inputSize > this.inputs.length) {
      const larger = new Float32Array(2 * this.inputSize);
      larger.set(this.inputs);
      this.inputs = larger;
    }
    return leafOf(this.slots, offset, shape, 'input');
  }

  scalar(value: number): Value {
    if (this.isInForm) return literal(value);
    const slot = this.slot(NO_AXES);
    this.inputs[offsetOf(slot)] = value;
    return slot;
  }

  /** From here on, the step reads these values for the variables, which themselves change when it ends. */
  assign(variables: Tensor[], values: Tensor[]): void {
    const assigned = this.call(assignForm, [variables, values]) as Value[];
    variables.forEach((variable, k) => this.values.set(variable, assigned[k]));
  }

  private readonly programForm = (outputs: Value[], inputSize: number): Program => ({
    outputs,
    assignments: this.tensors
      .slice(0, this.boundCount)
      .map((tensor, index) => ({ target: this.bound[index], index, value: this.valueOf(tensor) }))
      .filter(({ target, value }) => value !== target),
    inputSize,
  });

  /** Only a tensor's shape and its place among the others matter, so a program serves any weights that fit it. */
  private valueOf(tensor: Tensor): Value {
    const known = this.values.get(tensor);
    if (known) return known;
    const index = this.boundCount++;
    if (this.tensors[index] !== tensor) {
      if (tensor.dtype !== 'float32') throw new Untraceable(`it uses a tensor of ${tensor.dtype}`);
      this.tensors[index] = tensor;
      this.bound[index] = leafOf(this.bounds, index, tensor.shape, 'bound');
    }
    this.values.set(tensor, this.bound[index]);
    return this.bound[index];
  }

  private flatten(arg: unknown): void {
    let atom = arg;
    if (typeof arg === 'object' && arg !== null && !(arg instanceof Value)) {
      if (Array.isArray(arg)) {
        for (let k = 0; k < arg.length; k++) this.flatten(arg[k]);
        atom = CLOSE;
      } else if (arg.constructor !== Object) {
        atom = this.valueOf(arg as Tensor);
      } else {
        for (const key in arg) {
          this.atoms[this.atomCount++] = key;
          this.flatten(arg[key as never]);
        }
        atom = CLOSE;
      }
    }
    this.atoms[this.atomCount++] = atom;
  }

  private resolved(arg: unknown): unknown {
    if (typeof arg !== 'object' || arg === null || arg instanceof Value) return arg;
    if (Array.isArray(arg)) return arg.map((each) => this.resolved(each));
    if (arg instanceof Tensor) return this.valueOf(arg);
    return Object.fromEntries(Object.entries(arg).map(([key, each]) => [key, this.resolved(each)]));
  }

  /** Goes on by the call whose arguments have just been flattened. */
  private follow(form: Form, args: unknown[]): unknown {
    const { atoms, atomCount: count } = this;
    const { next } = this.at;
    for (let branch = next.length - 1; branch >= 0; branch--) {
      const call = next[branch];
      if (call.form !== form || call.atoms.length !== count) continue;
      let k = 0;
      while (k < count && call.atoms[k] === atoms[k]) k++;
      if (k === count) return (this.at = call).result;
    }
    const own = atoms.slice(0, count);
    const given = this.resolved(args) as never[];
    this.isInForm = true;
    try {
      next.push((this.at = { form, atoms: own, result: form(...given), next: [] }));
    } finally {
      this.isInForm = false;
    }
    return this.at.result;
  }
}

const NO_AXES: number[] = [];

function setRecording(recorder: Recorder | null): void {
  recording = recorder;
}

export function offsetOf({ recipe }: Value): number {
  return (recipe as { offset: number }).offset;
}

/**
 * A function of tensors that a trace takes as one call. `form` is what it means there, and by default
 * is the function itself. A number among its arguments is fixed in the plan.
 */
export function traced<Op extends (...args: never[]) => unknown>(
  eager: Op,
  form: Form = eager,
): Op {
  return ((...args) => (recording ? recording.call(form, args) : eager(...args))) as Op;
}

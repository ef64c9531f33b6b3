// Just enough of WebAssembly's binary format to write loops over four floats at a time.

export const I32 = 0x7f;
const V128 = 0x7b;

/** Instructions on whole numbers, and control. */
export const PLAIN = {
  loop: 0x03,
  end: 0x0b,
  branchIf: 0x0d,
  call: 0x10,
  get: 0x20,
  set: 0x21,
  tee: 0x22,
  constant: 0x41,
  less: 0x48,
  add: 0x6a,
  mul: 0x6c,
} as const;

/** Instructions on vectors, which follow the prefix 0xfd. Those that start with `int` take 32-bit whole numbers. */
export const VECTOR = {
  load: 0,
  loadSplat: 9,
  store: 11,
  constant: 12,
  shuffle: 13,
  intSplat: 17,
  equal: 65,
  less: 67,
  and: 78,
  andNot: 79,
  select: 82,
  loadLane: 86,
  storeLane: 90,
  storePair: 91,
  loadOne: 92,
  loadPair: 93,
  intShiftLeft: 171,
  intShiftRight: 172,
  intAdd: 174,
  abs: 224,
  neg: 225,
  sqrt: 227,
  add: 228,
  sub: 229,
  mul: 230,
  div: 231,
  min: 234,
  max: 235,
  fromInt: 250,
} as const;

/** Functions of src/kernels/simd that generated code calls, with the number of vectors that each takes. */
export const IMPORTS = { vectorLog: 1, vectorCos: 1, vectorNormal: 3, vectorUniform: 3 } as const;

export function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...unsigned(value >>> 7)];
}

function signed(value: number): number[] {
  return value >= -64 && value < 64 ? [value & 127] : [(value & 127) | 128, ...signed(value >> 7)];
}

function list(items: number[][]): number[] {
  return unsigned(items.length).concat(...items);
}

function sized(bytes: number[]): number[] {
  return unsigned(bytes.length).concat(bytes);
}

function text(name: string): number[] {
  return sized([...name].map((letter) => letter.charCodeAt(0)));
}

/** One function of addresses. Every vector that it works out gets a local, and is known by that local's number. */
export class Code {
  readonly parameters: number;
  private readonly locals: number[] = [];
  private readonly constants = new Map<string, number>();
  private readonly opening: number[] = [];
  private readonly body: number[] = [];

  constructor(parameters: number) {
    this.parameters = parameters;
  }

  local(type: number): number {
    return this.parameters + this.locals.push(type) - 1;
  }

  plain(name: keyof typeof PLAIN, local?: number): this {
    this.body.push(PLAIN[name], ...(local === undefined ? [] : unsigned(local)));
    return this;
  }

  get(...locals: number[]): this {
    for (const local of locals) this.plain('get', local);
    return this;
  }

  whole(value: number): this {
    this.body.push(PLAIN.constant, ...signed(value));
    return this;
  }

  vector(name: keyof typeof VECTOR, ...immediates: number[]): this {
    this.body.push(0xfd, ...unsigned(VECTOR[name]), ...immediates);
    return this;
  }

  /** Takes the top of the stack into a new local. */
  keep(type = V128): number {
    const local = this.local(type);
    this.plain('set', local);
    return local;
  }

  apply(name: keyof typeof VECTOR, ...args: number[]): number {
    return this.get(...args)
      .vector(name)
      .keep();
  }

  call(name: keyof typeof IMPORTS, ...args: number[]): number {
    return this.get(...args)
      .plain('call', Object.keys(IMPORTS).indexOf(name))
      .keep();
  }

  /** It is set once, where the function starts. */
  constant(lanes: Float32Array | Int32Array): number {
    const bytes = [...new Uint8Array(lanes.buffer)];
    let local = this.constants.get(bytes.join());
    if (local === undefined) {
      this.constants.set(bytes.join(), (local = this.local(V128)));
      this.opening.push(0xfd, VECTOR.constant, ...bytes, PLAIN.set, ...unsigned(local));
    }
    return local;
  }

  splat(value: number): number {
    return this.constant(new Float32Array(4).fill(value));
  }

  /** Repeats `body` with a counter of 0, `step`, 2·`step` … below `end`, and at least once. */
  repeat(end: number, step: number, body: (counter: number) => void): void {
    const counter = this.whole(0).keep(I32);
    this.body.push(PLAIN.loop, 0x40);
    body(counter);
    this.get(counter).whole(step).plain('add').plain('tee', counter);
    this.whole(end).plain('less').plain('branchIf', 0).plain('end');
  }

  bytes(): number[] {
    return sized(
      list(this.locals.map((type) => [1, type])).concat(this.opening, this.body, PLAIN.end),
    );
  }
}

/** A module that works in `env.memory`, and exports each function under its place in the list. */
export function assemble(functions: Code[]): Uint8Array<ArrayBuffer> {
  const imports = Object.entries(IMPORTS);
  const signature = (count: number, type: number, results: number[]): number[] => [
    0x60,
    ...sized(new Array<number>(count).fill(type)),
    ...sized(results),
  ];
  const numberOf = (k: number): number[] => unsigned(imports.length + k);
  const section = (id: number, items: number[][]): number[] => [id].concat(sized(list(items)));
  return Uint8Array.from(
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, [
        ...imports.map(([, count]) => signature(count, V128, [V128])),
        ...functions.map(({ parameters }) => signature(parameters, I32, [])),
      ]),
      section(2, [
        ...imports.map(([name], k) => [...text('env'), ...text(name), 0, k]),
        [...text('env'), ...text('memory'), 2, 0, 0],
      ]),
      section(
        3,
        functions.map((_, k) => numberOf(k)),
      ),
      section(
        7,
        functions.map((_, k) => [...text(String(k)), 0, ...numberOf(k)]),
      ),
      section(
        10,
        functions.map((code) => code.bytes()),
      ),
    ),
  );
}

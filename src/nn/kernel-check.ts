import type { EngineUsed } from '../common/engine.ts';
import { LacunaError } from '../common/errors.ts';
import type { DenseWeights } from '../kernels/dense.ts';
import type { Stage } from '../kernels/sampler/plan.ts';
import { sample } from '../kernels/sampler/sample.ts';
import { WAVES_PER_VALUE } from '../kernels/score-network.ts';
import { Random } from '../math/random.ts';
import { startEngine } from './engine.ts';
import { euler, eulerMaruyama, heun, type ModelCall } from './flow-samplers.ts';
import { Parameters } from './parameters.ts';

export interface KernelCheck {
  engine: EngineUsed;
  /** The largest difference between the WGSL kernel and its CPU form, in each case. */
  cases: { name: string; difference: number }[];
}

interface Case {
  name: string;
  stages: Stage[];
  rows: number;
  dimensions: number;
  periodic: number;
  width: number;
}

const CONTEXT_SIZE = 3;
const call: ModelCall = (t) => ({ timeFeatures: [t, 1 - t * t], skip: t - 0.5 });

// Odd sizes, one row, and layers both narrower and wider than a workgroup.
const CASES: Case[] = [
  {
    name: 'Score network',
    stages: euler(1, call),
    rows: 37,
    dimensions: 71,
    periodic: 9,
    width: 96,
  },
  { name: 'Euler (ODE)', stages: euler(8, call), rows: 1, dimensions: 2, periodic: 2, width: 64 },
  { name: 'Heun (ODE)', stages: heun(8, call), rows: 19, dimensions: 5, periodic: 3, width: 23 },
  {
    name: 'Euler–Maruyama (SDE)',
    stages: eulerMaruyama(8, call, 2),
    rows: 70,
    dimensions: 3,
    periodic: 0,
    width: 256,
  },
];

/** Runs one case on the active engine. Its weights and inputs depend on its name alone. */
async function runCase({
  name,
  stages,
  rows,
  dimensions,
  periodic,
  width,
}: Case): Promise<number[]> {
  const random = new Random(name);
  const normals = (length: number): Float32Array =>
    new Float32Array(length).map(() => random.normal());
  const parameters = new Parameters(random);
  try {
    const inputs =
      dimensions + WAVES_PER_VALUE * periodic + CONTEXT_SIZE + call(0).timeFeatures.length;
    const sizes = [inputs, width, width, width, dimensions];
    const layers = sizes.slice(1).map((units, i): DenseWeights => ({
      weights: parameters.normal([sizes[i], units], 1.5 / Math.sqrt(sizes[i])),
      bias: parameters.normal([units], 0.3),
    }));
    const { state, paths } = await sample(
      { layers, periodic },
      {
        rows,
        dimensions,
        stages,
        start: normals(rows * dimensions),
        free: new Float32Array(rows * dimensions).map((_, cell) => Number(cell % 4 !== 1)),
        context: normals(rows * CONTEXT_SIZE),
        seed: random.bits() >>> 0,
        tracedRows: Math.ceil(rows / 2),
      },
    );
    return [...state, ...paths];
  } finally {
    parameters.dispose();
  }
}

/** Runs our WGSL kernels on this machine's adapter, and compares them with their CPU forms. */
export async function checkKernels(): Promise<KernelCheck> {
  const refuse = (): never => {
    throw new LacunaError('This browser offers no WebGPU adapter, so there is nothing to check.');
  };
  const cases: KernelCheck['cases'] = [];
  const engine = await startEngine('webgpu', refuse);
  for (const each of CASES) {
    await startEngine('webgpu', refuse);
    const onGpu = await runCase(each);
    await startEngine('wasm', refuse);
    const differences = (await runCase(each)).map((value, i) => Math.abs(value - onGpu[i]));
    cases.push({ name: each.name, difference: differences.reduce((a, b) => Math.max(a, b)) });
  }
  return { engine, cases };
}

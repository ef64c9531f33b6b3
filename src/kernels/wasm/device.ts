import type { Device, Wave } from '../plan/device.ts';
import {
  accessesOf,
  outlineOf,
  type Access,
  type Loop,
  type Place,
  type Step,
} from '../plan/steps.ts';
import type * as tf from '../tf.ts';
import { arranged } from './arrange.ts';
import { assemble } from './assembler.ts';
import { loopCode } from './loop-code.ts';
import { heapOf, kernelsIn, outOfMemory, type Kernels, type SimdLaunch } from './module.ts';
import { productCode } from './product-code.ts';

type Kernel = (...args: number[]) => void;

const FLOATS_PER_PAGE = 16_384;
/** Our kernels may read a little past the end of a block. */
const SLACK = 16;

function addressesOf(loop: Loop): Access[] {
  return [...(loop.product ? [loop.product.a, loop.product.b] : []), ...accessesOf(loop)];
}

/** Loops with the same key share their code. */
function keyOf(loop: Loop): string {
  return `${outlineOf(loop)} ${loop.product?.sizes ?? loop.dims} ${addressesOf(loop)
    .map(({ strides }) => strides)
    .join(' ')}`;
}

/** Plans on the processor, in a WebAssembly memory of their own. */
export class WasmDevice implements Device {
  readonly alignment = 16;
  private readonly memory = new WebAssembly.Memory({ initial: 1 });
  private readonly kernels: Kernels = kernelsIn(this.memory);
  private floats = new Float32Array(this.memory.buffer);
  private readonly compiled = new Map<string, Kernel>();
  private readonly kernelOf = new WeakMap<Step, Kernel>();

  canRun(): boolean {
    return true;
  }

  arrange(fused: Step[]): Wave[] {
    const waves = fused.flatMap(arranged);
    const loops = waves.flat().filter((step) => step.kind === 'loop');
    const keys = loops.map(keyOf);
    const fresh = [...new Map(keys.map((key, k) => [key, loops[k]]))].filter(
      ([key]) => !this.compiled.has(key),
    );
    if (fresh.length > 0) {
      const module = new WebAssembly.Module(
        assemble(
          fresh.map(([, loop]) => (loop.product ? productCode(loop.product) : loopCode(loop))),
        ),
      );
      const { exports } = new WebAssembly.Instance(module, {
        env: { ...this.kernels, memory: this.memory },
      });
      fresh.forEach(([key], k) => this.compiled.set(key, exports[k] as Kernel));
    }
    loops.forEach((loop, k) => this.kernelOf.set(loop, this.compiled.get(keys[k]) as Kernel));
    return waves;
  }

  reserve(size: number): boolean {
    const lacking = size + SLACK - this.floats.length;
    if (lacking <= 0) return false;
    try {
      this.memory.grow(Math.ceil(lacking / FLOATS_PER_PAGE));
    } catch {
      throw outOfMemory();
    }
    this.floats = new Float32Array(this.memory.buffer);
    return false;
  }

  link(waves: Wave[], addressOf: (place: Place) => number): () => void {
    const calls: { kernel: Kernel; args: number[] }[] = [];
    for (const wave of waves) {
      const [first] = wave;
      if (first.kind === 'call') {
        const { name, args } = first.launch as SimdLaunch;
        const placed = args.map((each) =>
          typeof each === 'number' ? each : 4 * (addressOf(first.args[each.arg]) + each.offset),
        );
        calls.push({ kernel: this.kernels[name], args: placed });
        continue;
      }
      const loops = (wave as Loop[]).map((loop) => ({
        kernel: this.kernelOf.get(loop) as Kernel,
        places: addressesOf(loop).map((access) => [addressOf(access), access.advance ?? 0]),
      }));
      for (let time = 0; time < (first.times ?? 1); time++)
        for (const { kernel, places } of loops)
          calls.push({
            kernel,
            args: places.map(([address, advance]) => 4 * (address + time * advance)),
          });
    }
    return () => {
      for (let k = 0; k < calls.length; k++) calls[k].kernel(...calls[k].args);
    };
  }

  unlink(): void {}

  write(address: number, values: Float32Array, count: number): void {
    this.floats.set(values.subarray(0, count), address);
  }

  read(stretches: { address: number; size: number }[]): Promise<Float32Array[]> {
    return Promise.resolve(
      stretches.map(({ address, size }) => this.floats.slice(address, address + size)),
    );
  }

  copyIn(tensor: tf.Tensor, address: number): void {
    this.floats.set(heapOf(tensor), address);
  }

  copyOut(address: number, tensor: tf.Tensor): void {
    heapOf(tensor).set(this.floats.subarray(address, address + tensor.size));
  }

  close(): void {}
}

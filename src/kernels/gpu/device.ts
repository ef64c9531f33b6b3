import type { Device, Wave } from '../plan/device.ts';
import type { Call, Loop, Place, Step } from '../plan/steps.ts';
import type * as tf from '../tf.ts';
import { alignedUp, ALIGNMENT } from '../trace/recorder.ts';
import { sizeOf } from '../trace/value.ts';
import { hasShader, inWaves } from './arrange.ts';
import {
  bufferOf,
  copyBetween,
  encodeDispatch,
  gpuDevice,
  GpuFault,
  largestBuffer,
  pipelineFor,
  submit,
  WORK_PER_SUBMISSION,
  type GpuLaunch,
} from './dispatch.ts';
import { loopShader, waveTable, type LoopShader } from './loop-shader.ts';

const LEAST_FLOATS = 2 ** 18;
const DISPATCHES_PER_SUBMISSION = 512;

/** One dispatch, with the numbers for its binding 0. */
interface Pass {
  pipeline: GPUComputePipeline;
  header: Int32Array;
  bindings: GPUBufferBinding[];
  workgroups: number;
  work: number;
}

type Compiled = LoopShader & { pipeline: GPUComputePipeline };

function shaderFor(waves: Wave[]): Compiled {
  const shader = loopShader(waves.flat().filter((step) => step.kind === 'loop'));
  return { ...shader, pipeline: pipelineFor(shader.kernel) };
}

function workOf(step: Step): number {
  if (step.kind === 'loop') return sizeOf(step.product?.sizes ?? step.dims);
  return (step.launch as GpuLaunch).isLong ? WORK_PER_SUBMISSION : 0;
}

/** Plans on WebGPU. One buffer is the arena, and a replay only records dispatches that were prepared. */
export class GpuDevice implements Device {
  readonly alignment = ALIGNMENT;
  private readonly device = gpuDevice();
  private arena = this.bufferFor(LEAST_FLOATS, GPUBufferUsage.STORAGE);
  /** Each step's inputs wait here for their turn, so that many steps can be submitted at once. */
  private waiting = this.bufferFor(LEAST_FLOATS);
  private waitingCount = 0;
  private unsent = { dispatches: 0, work: 0 };
  private readonly headers: GPUBuffer[] = [];
  private readonly shaders = new WeakMap<Wave[], Compiled>();

  canRun = hasShader;
  arrange = inWaves;

  reserve(size: number): boolean {
    if (4 * size <= this.arena.size) return false;
    const old = this.arena;
    this.arena = this.bufferFor(size, GPUBufferUsage.STORAGE, 1.5);
    copyBetween(old, 0, this.arena, 0, old.size / 4);
    this.send();
    old.destroy();
    return true;
  }

  link(waves: Wave[], addressOf: (place: Place) => number): () => void {
    const shader = this.shaders.get(waves) ?? shaderFor(waves);
    this.shaders.set(waves, shader);
    const passes = waves.map((wave) => this.passFor(wave, shader, addressOf));
    let size = 0;
    const starts: number[] = [];
    for (const { header } of passes) {
      starts.push(size);
      size += alignedUp(header.length);
    }
    const buffer = this.bufferFor(size + 1, GPUBufferUsage.STORAGE | GPUBufferUsage.UNIFORM);
    this.headers.push(buffer);
    const bound = passes.map(({ pipeline, header, bindings }, k) => {
      this.device.queue.writeBuffer(buffer, 4 * starts[k], header as Int32Array<ArrayBuffer>);
      const resources = [{ buffer, offset: 4 * starts[k], size: header.byteLength }, ...bindings];
      const entries = resources.map((resource, binding) => ({ binding, resource }));
      return this.device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
    });
    return () => {
      for (let k = 0; k < passes.length; k++) {
        encodeDispatch(passes[k].pipeline, bound[k], passes[k].workgroups);
        this.unsent.work += passes[k].work;
        if (
          ++this.unsent.dispatches >= DISPATCHES_PER_SUBMISSION ||
          this.unsent.work >= WORK_PER_SUBMISSION
        )
          this.send();
      }
    };
  }

  unlink(): void {
    this.send();
    for (const buffer of this.headers.splice(0)) buffer.destroy();
  }

  write(address: number, values: Float32Array, count: number): void {
    if (count === 0) return;
    if (4 * (this.waitingCount + count) > this.waiting.size) this.send();
    if (4 * count > this.waiting.size) {
      this.waiting.destroy();
      this.waiting = this.bufferFor(count, 0, 4);
    }
    this.device.queue.writeBuffer(
      this.waiting,
      4 * this.waitingCount,
      values as Float32Array<ArrayBuffer>,
      0,
      count,
    );
    copyBetween(this.waiting, this.waitingCount, this.arena, address, count);
    this.waitingCount += count;
  }

  async read(stretches: { address: number; size: number }[]): Promise<Float32Array[]> {
    const total = stretches.reduce((sum, { size }) => sum + size, 1);
    const buffer = this.device.createBuffer({
      label: 'plan',
      size: 4 * total,
      usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
    });
    let end = 0;
    const starts = stretches.map(({ address, size }) => {
      copyBetween(this.arena, address, buffer, end, size);
      return (end += size) - size;
    });
    this.send();
    try {
      await buffer.mapAsync(GPUMapMode.READ);
      const all = new Float32Array(buffer.getMappedRange());
      return stretches.map(({ size }, k) => all.slice(starts[k], starts[k] + size));
    } finally {
      buffer.destroy();
    }
  }

  copyIn(tensor: tf.Tensor, address: number): void {
    if (tensor.size > 0) copyBetween(bufferOf(tensor), 0, this.arena, address, tensor.size);
  }

  copyOut(address: number, tensor: tf.Tensor): void {
    if (tensor.size > 0) copyBetween(this.arena, address, bufferOf(tensor), 0, tensor.size);
  }

  close(): void {
    this.unlink();
    this.arena.destroy();
    this.waiting.destroy();
  }

  private send(): void {
    submit();
    this.waitingCount = this.unsent.dispatches = this.unsent.work = 0;
  }

  /** With room to spare, as far as the adapter allows. */
  private bufferFor(floats: number, usage = 0, room = 1): GPUBuffer {
    if (floats > largestBuffer())
      throw new GpuFault("a step needs more memory than the adapter's limit");
    return this.device.createBuffer({
      label: 'plan',
      size: 4 * Math.min(largestBuffer(), Math.ceil(room * floats)),
      usage: usage | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST,
    });
  }

  private passFor(wave: Wave, shader: Compiled, addressOf: (place: Place) => number): Pass {
    const work = wave.reduce((total, step) => total + workOf(step), 0);
    if (wave[0].kind === 'call') return { ...this.callPass(wave[0], addressOf), work };
    const { table, workgroups } = waveTable(wave as Loop[], shader, addressOf);
    return {
      pipeline: shader.pipeline,
      header: Int32Array.from(table),
      bindings: [{ buffer: this.arena }],
      workgroups,
      work,
    };
  }

  private callPass(
    { args, launch }: Call,
    addressOf: (place: Place) => number,
  ): Omit<Pass, 'work'> {
    const { kernel, integers, reals = [], constants, workgroups } = launch as GpuLaunch;
    // A dispatch may not read a buffer through one binding and write it through another.
    const sources = kernel.sources.map((source) =>
      source.replaceAll('<storage, read>', '<storage, read_write>'),
    );
    const header = new Int32Array(4 * Math.ceil((integers.length + reals.length) / 4));
    header.set(integers);
    new Float32Array(header.buffer).set(reals, integers.length);
    return {
      pipeline: pipelineFor({ ...kernel, sources, variant: 'in the arena' }, constants),
      header,
      bindings: args.map((arg) => ({
        buffer: this.arena,
        offset: 4 * addressOf(arg),
        size: 4 * arg.size,
      })),
      workgroups,
    };
  }
}

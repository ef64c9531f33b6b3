import * as tf from '../tf.ts';
import { blank, recordCall } from '../trace/kernel-calls.ts';
import { recording } from '../trace/recorder.ts';
import functions from '../wgsl/functions.wgsl?raw';

type Uniform = { type: 'uint32' | 'float32'; data: [number] };

/**
 * The parts of TensorFlow.js's WebGPU backend that its own ops use. Recording into the same pass
 * shares its buffers with no copy and no extra submission. They are private, so its version is pinned.
 */
interface BackendInternals {
  device: GPUDevice;
  commandEncoder: GPUCommandEncoder;
  computePassEncoder: GPUComputePassEncoder | null;
  commandQueueOwnedIds: WeakSet<object>;
  dispatchCountInPass: number;
  tensorMap: { get(dataId: object): { values: unknown; dtype: string } };
  bufferManager: { numUsedBuffers: number };
  makeTensorInfo(shape: number[], dtype: 'float32'): tf.TensorInfo;
  uploadToGPU(dataId: object): void;
  tensorToBinding(tensor: tf.TensorInfo): GPUBufferBinding;
  makeUniforms(uniforms: Uniform[]): GPUBindingResource;
  ensureCommandEncoderReady(): void;
  endComputePassEncoder(): void;
  submitQueue(): void;
}

export interface Kernel {
  name: string;
  /** The .wgsl files that make it up. functions.wgsl is always included. */
  sources: string[];
  /** Tells apart kernels of one name. */
  variant?: string;
}

export interface Launch {
  /** Bound in order, from binding 1. */
  buffers: tf.Tensor[];
  /** Binding 0 is a struct of the whole numbers followed by the reals. */
  integers: number[];
  reals?: number[];
  /** Declared as `const` before the source, since WGSL's `override` cannot size a local array. */
  constants?: Record<string, number | boolean>;
  /** Kernels find their place with `group_index`, and must return if it is past their work. */
  workgroups: number;
  /** It is as much work as one submission should hold. */
  isLong?: boolean;
}

/** A call in a plan. */
export interface GpuLaunch extends Omit<Launch, 'buffers'> {
  kernel: Kernel;
}

/** The device cannot do this work, though the CPU may. */
export class GpuFault extends Error {}

/** WebGPU's default limits, within which every kernel stays. */
export const WORKGROUP_FLOATS = 4096;
const WORKGROUPS_PER_DIMENSION = 65_535;
/** Multiply-adds in one submission: a few milliseconds' work for a weak GPU. */
export const WORK_PER_SUBMISSION = 2e9;
const DISPATCHES_PER_SUBMISSION = 64;

const pipelines = new WeakMap<GPUDevice, Map<string, GPUComputePipeline>>();

function backend(): BackendInternals {
  return tf.backend() as unknown as BackendInternals;
}

export function gpuDevice(): GPUDevice {
  return backend().device;
}

export function buffersInUse(): number {
  submit();
  return backend().bufferManager.numUsedBuffers;
}

export function pipelineFor(
  { name, sources, variant = '' }: Kernel,
  constants: Launch['constants'] = {},
): GPUComputePipeline {
  const { device } = backend();
  const cache = pipelines.get(device) ?? new Map<string, GPUComputePipeline>();
  pipelines.set(device, cache);
  const header = Object.entries(constants)
    .map(
      ([constant, value]) =>
        `const ${constant} = ${value}${typeof value === 'number' ? 'u' : ''};\n`,
    )
    .join('');
  const key = name + header + variant;
  let pipeline = cache.get(key);
  if (!pipeline) {
    const module = device.createShaderModule({
      label: name,
      code: [header, functions, ...sources].join('\n'),
    });
    pipeline = device.createComputePipeline({ label: name, layout: 'auto', compute: { module } });
    cache.set(key, pipeline);
  }
  return pipeline;
}

/** A tensor for a kernel to write. Its buffer is recycled, so it holds old values, not zeros. */
export function allocateOnDevice(shape: number[]): tf.Tensor {
  if (recording) return blank(shape);
  return tf.engine().makeTensorFromTensorInfo(backend().makeTensorInfo(shape, 'float32'));
}

/** In floats. */
export function largestBuffer(): number {
  const { maxStorageBufferBindingSize, maxBufferSize } = gpuDevice().limits;
  // Shaders address it with signed 32-bit numbers.
  return Math.floor(Math.min(maxStorageBufferBindingSize, maxBufferSize, 2 ** 32) / 4);
}

/** A tensor's buffer, for the work that is being recorded to read or write. */
export function bufferOf(tensor: tf.Tensor): GPUBuffer {
  const gpu = backend();
  const { dataId, size } = tensor;
  if (size > largestBuffer()) throw new GpuFault("a tensor is larger than the adapter's limit");
  // A tensor's own type can be a mere label, so this asks for the buffer's.
  const { dtype } = gpu.tensorMap.get(dataId);
  if (dtype !== 'float32') throw new Error(`A kernel was given a buffer of ${dtype}.`);
  gpu.uploadToGPU(dataId);
  // A copy left on the CPU by an earlier read would go stale if the buffer is written.
  gpu.tensorMap.get(dataId).values = null;
  gpu.commandQueueOwnedIds.add(dataId);
  return gpu.tensorToBinding(tensor).buffer;
}

export function encodeDispatch(
  pipeline: GPUComputePipeline,
  bindings: GPUBindGroup,
  workgroups: number,
): void {
  const gpu = backend();
  gpu.ensureCommandEncoderReady();
  const pass = (gpu.computePassEncoder ??= gpu.commandEncoder.beginComputePass());
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, bindings);
  const layers = Math.ceil(workgroups / WORKGROUPS_PER_DIMENSION);
  pass.dispatchWorkgroups(Math.ceil(workgroups / layers), layers);
}

/** Places and the count are in floats. */
export function copyBetween(
  source: GPUBuffer,
  from: number,
  target: GPUBuffer,
  to: number,
  count: number,
): void {
  const gpu = backend();
  gpu.ensureCommandEncoderReady();
  gpu.endComputePassEncoder();
  gpu.commandEncoder.copyBufferToBuffer(source, 4 * from, target, 4 * to, 4 * count);
}

export function dispatch(kernel: Kernel, { buffers, ...launch }: Launch): void {
  if (recording) return recordCall(buffers, { kernel, ...launch } satisfies GpuLaunch);
  const gpu = backend();
  const pipeline = pipelineFor(kernel, launch.constants);
  const bindings = buffers.map((tensor) => ({ buffer: bufferOf(tensor) }));
  const uniforms = gpu.makeUniforms([
    ...launch.integers.map((value): Uniform => ({ type: 'uint32', data: [value] })),
    ...(launch.reals ?? []).map((value): Uniform => ({ type: 'float32', data: [value] })),
  ]);
  const entries = [uniforms, ...bindings].map((resource, binding) => ({ binding, resource }));
  const layout = pipeline.getBindGroupLayout(0);
  encodeDispatch(pipeline, gpu.device.createBindGroup({ layout, entries }), launch.workgroups);
  if (++gpu.dispatchCountInPass >= DISPATCHES_PER_SUBMISSION || launch.isLong) submit();
}

/** Sends the recorded work to the device. Short submissions keep the driver's watchdog quiet. */
export function submit(): void {
  const gpu = backend();
  gpu.ensureCommandEncoderReady();
  gpu.endComputePassEncoder();
  gpu.submitQueue();
}

/** The workgroups for a kernel with one thread per item, in groups of 64. */
export function groupsFor(items: number): number {
  return Math.ceil(items / 64);
}

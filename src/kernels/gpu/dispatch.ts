import * as tf from '../tf.ts';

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
  makeTensorInfo(shape: number[], dtype: 'float32'): tf.TensorInfo;
  uploadToGPU(dataId: object): void;
  tensorToBinding(tensor: tf.TensorInfo): GPUBindingResource;
  makeUniforms(uniforms: Uniform[]): GPUBindingResource;
  ensureCommandEncoderReady(): void;
  endComputePassEncoder(): void;
  submitQueue(): void;
}

export interface Kernel {
  name: string;
  source: string;
}

export interface Launch {
  /** Bound in order, from binding 1. */
  buffers: tf.Tensor[];
  /** Binding 0 is a struct of the whole numbers followed by the reals. */
  integers: number[];
  reals?: number[];
  /** Values for the shader's `override` declarations. */
  constants?: Record<string, number>;
  workgroups: [number, number?, number?];
}

const pipelines = new WeakMap<GPUDevice, Map<string, GPUComputePipeline>>();

function backend(): BackendInternals {
  return tf.backend() as unknown as BackendInternals;
}

function pipelineFor(kernel: Kernel, constants: Launch['constants']): GPUComputePipeline {
  const { device } = backend();
  const cache = pipelines.get(device) ?? new Map<string, GPUComputePipeline>();
  pipelines.set(device, cache);
  const key = `${kernel.name} ${JSON.stringify(constants)}`;
  let pipeline = cache.get(key);
  if (!pipeline) {
    const module = device.createShaderModule({ label: kernel.name, code: kernel.source });
    const compute = { module, constants };
    pipeline = device.createComputePipeline({ label: kernel.name, layout: 'auto', compute });
    cache.set(key, pipeline);
  }
  return pipeline;
}

/** A tensor for a kernel to write. Its buffer is recycled, so it holds old values, not zeros. */
export function allocate<T extends tf.Tensor = tf.Tensor>(shape: number[]): T {
  return tf.engine().makeTensorFromTensorInfo(backend().makeTensorInfo(shape, 'float32')) as T;
}

export function dispatch(kernel: Kernel, launch: Launch): void {
  const gpu = backend();
  const pipeline = pipelineFor(kernel, launch.constants);
  for (const { dataId } of launch.buffers) gpu.uploadToGPU(dataId);
  const uniforms = gpu.makeUniforms([
    ...launch.integers.map((value): Uniform => ({ type: 'uint32', data: [value] })),
    ...(launch.reals ?? []).map((value): Uniform => ({ type: 'float32', data: [value] })),
  ]);
  const resources = [uniforms, ...launch.buffers.map((tensor) => gpu.tensorToBinding(tensor))];
  for (const { dataId } of launch.buffers) gpu.commandQueueOwnedIds.add(dataId);

  gpu.ensureCommandEncoderReady();
  const pass = (gpu.computePassEncoder ??= gpu.commandEncoder.beginComputePass());
  pass.setPipeline(pipeline);
  pass.setBindGroup(
    0,
    gpu.device.createBindGroup({
      layout: pipeline.getBindGroupLayout(0),
      entries: resources.map((resource, binding) => ({ binding, resource })),
    }),
  );
  pass.dispatchWorkgroups(...launch.workgroups);
}

/** Sends the recorded work to the device. Short submissions keep the driver's watchdog quiet. */
export function submit(): void {
  const gpu = backend();
  gpu.ensureCommandEncoderReady();
  gpu.endComputePassEncoder();
  gpu.submitQueue();
}

/** Runs GPU work and turns a rejected shader or binding, which is otherwise silent, into an error. */
export async function withValidation<T>(work: () => Promise<T>): Promise<T> {
  const { device } = backend();
  device.pushErrorScope('validation');
  const outcome = work();
  await outcome.catch(() => undefined);
  const error = await device.popErrorScope();
  if (error) throw new Error(`WebGPU rejected a kernel: ${error.message}`);
  return outcome;
}

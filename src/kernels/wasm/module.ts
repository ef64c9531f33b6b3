import binary from 'virtual:simd-kernels';
import { fromBase64 } from '../../common/base64.ts';
import { LacunaError } from '../../common/errors.ts';
import * as tf from '../tf.ts';
import { blank, recordCall } from '../trace/kernel-calls.ts';
import { recording } from '../trace/recorder.ts';

/** The exports of src/kernels/simd/index.ts. */
type KernelName =
  | 'activate'
  | 'activationGradient'
  | 'attentionBackward'
  | 'attentionForward'
  | 'columnSums'
  | 'fillNoise'
  | 'gruBackward'
  | 'gruForward'
  | 'gruInputGradient'
  | 'gruWeightGradient'
  | 'layerNormBackward'
  | 'layerNormForward'
  | 'multiply'
  | 'pairwiseGradient'
  | 'pairwiseLogSumExp'
  | 'pairwiseSum'
  | 'repeatRow'
  | 'sparseProduct'
  | 'squaredDistances'
  | 'transpose';

/** The parts of TensorFlow.js's WASM backend that its own ops use. Its version is pinned. */
interface BackendInternals {
  wasm: { asm: WebAssembly.Exports; HEAPF32: Float32Array };
  makeOutput(shape: number[], dtype: 'float32'): tf.TensorInfo;
  getMemoryOffset(dataId: object): number;
}

export type Kernels = Record<KernelName, (...args: number[]) => void>;

/** Part of a tensor, from `offset` floats in. */
export interface Part {
  tensor: tf.Tensor;
  offset: number;
}

/** A call in a plan. An address is given by the place of its tensor among the call's. */
export interface SimdLaunch {
  name: KernelName;
  args: (number | { arg: number; offset: number })[];
}

let compiled: WebAssembly.Module | undefined;
let kernels: Kernels | undefined;

function backend(): BackendInternals {
  return tf.backend() as unknown as BackendInternals;
}

export function kernelsIn(memory: WebAssembly.Memory): Kernels {
  if (!compiled) throw new Error('The WASM engine has not been started.');
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as Kernels;
}

/** For eager calls our kernels get the backend's own memory, so that they read and write its tensors in place. */
export async function loadSimdKernels(): Promise<void> {
  compiled ??= await WebAssembly.compile(fromBase64(binary) as BufferSource);
  const memory = Object.values(backend().wasm.asm).find(
    (each) => each instanceof WebAssembly.Memory,
  );
  kernels ??= kernelsIn(memory as WebAssembly.Memory);
}

function addressOf({ dataId }: tf.Tensor): number {
  return backend().getMemoryOffset(dataId);
}

/** A tensor's own numbers, until the heap next grows. */
export function heapOf(tensor: tf.Tensor): Float32Array {
  return new Float32Array(backend().wasm.HEAPF32.buffer, addressOf(tensor), tensor.size);
}

export function outOfMemory(): LacunaError {
  return new LacunaError(
    'unavailable',
    'The model does not fit in memory. Try a smaller batch or network.',
  );
}

/** A tensor for a kernel to write. Unless it is cleared, it holds old values. */
export function allocateInHeap(shape: number[], { cleared = false } = {}): tf.Tensor {
  if (recording) return blank(shape, cleared);
  const tensor = tf.engine().makeTensorFromTensorInfo(backend().makeOutput(shape, 'float32'));
  if (addressOf(tensor) === 0 && tensor.size > 0) throw outOfMemory();
  if (cleared) heapOf(tensor).fill(0);
  return tensor;
}

/** Calls a kernel. A tensor is passed as its address. */
export function simd(name: KernelName, ...given: (tf.Tensor | Part | number)[]): void {
  const parts = given.map((arg) =>
    typeof arg === 'number' || 'offset' in arg ? arg : { tensor: arg, offset: 0 },
  );
  if (recording) {
    const tensors: tf.Tensor[] = [];
    const args = parts.map((part) =>
      typeof part === 'number' ? part : { arg: tensors.push(part.tensor) - 1, offset: part.offset },
    );
    return recordCall(tensors, { name, args } satisfies SimdLaunch);
  }
  if (!kernels) throw new Error('The WASM engine has not been started.');
  kernels[name](
    ...parts.map((part) =>
      typeof part === 'number' ? part : addressOf(part.tensor) + 4 * part.offset,
    ),
  );
}

export function transposed(matrix: tf.Tensor): tf.Tensor {
  const [rows, columns] = matrix.shape;
  const result = allocateInHeap([columns, rows]);
  simd('transpose', matrix, columns, rows, columns, result);
  return result;
}

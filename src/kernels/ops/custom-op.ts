import { onWebGpu } from '../backends.ts';
import { allocateOnDevice } from '../gpu/dispatch.ts';
import * as tf from '../tf.ts';
import { tracedOp } from '../trace/kernel-calls.ts';
import { recording } from '../trace/recorder.ts';
import { allocateInHeap } from '../wasm/module.ts';

/** A gradient is a function, which is called only if something needs it. */
export type Gradients<Name extends string> = Partial<Record<Name, () => tf.Tensor>>;

interface EngineInternals {
  runKernelFunc(call: {
    inputs: Record<string, tf.Tensor>;
    forwardFunc: (backend: unknown, save: (tensors: tf.Tensor[]) => void) => tf.Tensor[];
    backwardsFunc: (upstream: tf.Tensor | tf.Tensor[], saved: tf.Tensor[]) => Gradients<string>;
  }): tf.Tensor[];
}

/**
 * Records an op on TensorFlow.js's tape. `tf.customGrad` does the same, but allows one output only
 * and computes every gradient, even a first layer's for its input. Gradients are first-order.
 * The function that calls this must be `traced`, so that its whole work is one call of a trace.
 */
export function customOp<Name extends string>(
  inputs: Record<Name, tf.Tensor>,
  forward: () => { outputs: tf.Tensor[]; saved: tf.Tensor[] },
  backward: (upstream: tf.Tensor[], saved: tf.Tensor[]) => Gradients<Name>,
): tf.Tensor[] {
  for (const [name, { dtype, size }] of Object.entries<tf.Tensor>(inputs)) {
    demand(dtype === 'float32' && size > 0, `${name} must be a float32 tensor that is not empty`);
  }
  if (recording) {
    const names = Object.keys(inputs) as Name[];
    return tracedOp(Object.values(inputs), forward(), (upstream, saved) => {
      const gradients = backward(upstream, saved);
      return names.map((name) => gradients[name]);
    });
  }
  return (tf.engine() as unknown as EngineInternals).runKernelFunc({
    inputs,
    forwardFunc: (_backend, save) => {
      const { outputs, saved } = forward();
      save(saved);
      return outputs;
    },
    backwardsFunc: (upstream, saved) => backward([upstream].flat(), saved),
  });
}

/** Kernels trust the sizes that they are given, so shapes are checked before they run. */
export function demand(condition: boolean, message: string): void {
  if (!condition) throw new Error(`Bad arguments for a kernel: ${message}.`);
}

/** A tensor for a kernel to write, on the active engine. It holds old values, not zeros. */
export function allocate(shape: number[]): tf.Tensor {
  return onWebGpu() ? allocateOnDevice(shape) : allocateInHeap(shape);
}

export function lastSize({ shape }: tf.Tensor): number {
  return shape[shape.length - 1];
}

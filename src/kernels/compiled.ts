// Running steps as plans. See docs/engine.md.
import { onWebGpu } from './backends.ts';
import { GpuDevice } from './gpu/device.ts';
import { Session } from './plan/session.ts';
import * as tf from './tf.ts';
import { WasmDevice } from './wasm/device.ts';

let session: Session | null = null;
let sessionUsers = 0;
let eagerUsers = 0;

/** Within `work`, steps are compiled for the active engine. Their plans and arena are freed however it ends. */
export async function withPlans<T>(work: () => Promise<T>): Promise<T> {
  sessionUsers++;
  try {
    return await work();
  } finally {
    if (--sessionUsers === 0) {
      const ended = session;
      session = null;
      ended?.close();
    }
  }
}

/** Within `work`, every op runs by itself in TensorFlow.js. That is the reference for the plans. */
export async function eagerly<T>(work: () => Promise<T>): Promise<T> {
  eagerUsers++;
  try {
    return await work();
  } finally {
    eagerUsers--;
  }
}

function activeSession(): Session | null {
  if (sessionUsers === 0 || eagerUsers > 0) return null;
  return (session ??= new Session(onWebGpu() ? new GpuDevice() : new WasmDevice()));
}

const NOTHING: tf.Tensor[] = [];

/** Runs a step for what it assigns to variables. Tensors made inside it are freed. */
export function runStep(step: () => void): void {
  const work = (): tf.Tensor[] => {
    step();
    return NOTHING;
  };
  if (!activeSession()?.run(work)) tf.tidy(work);
}

/** Runs a step, and reads its results. */
export async function readStep(step: () => tf.Tensor[]): Promise<Float32Array[]> {
  const planned = activeSession()?.read(step);
  if (planned) return planned;
  const tensors = tf.tidy(() => step().map((tensor) => tf.clone(tensor)));
  return Promise.all(tensors.map((tensor) => tensor.data<'float32'>())).finally(() =>
    tf.dispose(tensors),
  );
}

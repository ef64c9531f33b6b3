// Moving numbers into and out of tensors, and on and off the gradient tape.
import { LacunaError } from '../common/errors.ts';
import { readStep } from '../kernels/compiled.ts';
import { checkDevice } from '../kernels/gpu/guard.ts';
import { customOp } from '../kernels/ops/custom-op.ts';
import { normalNoise, uniformNoise } from '../kernels/ops/noise.ts';
import * as tf from '../kernels/tf.ts';
import { offsetOf, recording } from '../kernels/trace/recorder.ts';
import { asTensor } from '../kernels/trace/kernel-calls.ts';
import { detached } from '../kernels/trace/value.ts';
import type { Random } from '../math/random.ts';

/** A tensor whose entries `write` sets, every one of them. In a trace they go straight to their slot. */
export function writtenTensor(shape: number[], write: (values: Float32Array) => void): tf.Tensor {
  if (!recording) {
    const values = new Float32Array(tf.util.sizeFromShape(shape));
    write(values);
    return tf.tensor(values, shape);
  }
  const slot = recording.slot(shape);
  write(recording.inputs.subarray(offsetOf(slot), offsetOf(slot) + slot.size));
  return asTensor(slot);
}

/** A tensor whose entries come from their places in its flat order. */
export function tensorOf(shape: number[], entry: (place: number) => number): tf.Tensor {
  return writtenTensor(shape, (values) => {
    for (let place = 0; place < values.length; place++) values[place] = entry(place);
  });
}

export function normals(shape: number[], random: Random): tf.Tensor {
  return normalNoise(shape, random.bits(), random.bits());
}

export function uniforms(shape: number[], random: Random): tf.Tensor {
  return uniformNoise(shape, random.bits(), random.bits());
}

/** 1 with the given chance, and otherwise 0. */
export function coinFlips(shape: number[], chance: tf.Tensor | number, random: Random): tf.Tensor {
  return tf.cast(tf.less(uniforms(shape, random), chance), 'float32');
}

export function gumbels(shape: number[], random: Random): tf.Tensor {
  // The smallest step below 1 may be lost by a coarse logarithm.
  return tf.neg(tf.log(tf.maximum(tf.neg(tf.log(uniforms(shape, random))), 1e-8)));
}

/** Keeps each entry with the chance `keep`, and scales the survivors so that the mean stays. */
export function dropout(x: tf.Tensor, keep: number, random: Random): tf.Tensor {
  return keep === 1 ? x : tf.mul(x, tf.mul(coinFlips(x.shape, keep, random), 1 / keep));
}

/** Computes constants: no gradient passes through them, so `compute` may compare and round. */
export function offTape(compute: () => tf.Tensor[]): tf.Tensor[] {
  const recorder = recording;
  if (recorder) return compute().map((tensor) => recorder.call(detached, [tensor]) as tf.Tensor);
  const forward = (): { outputs: tf.Tensor[]; saved: tf.Tensor[] } => ({
    outputs: compute().map((tensor) => tf.clone(tensor)),
    saved: [],
  });
  return customOp({}, forward, () => ({}));
}

export function stopGradient(x: tf.Tensor): tf.Tensor {
  return offTape(() => [x])[0];
}

/** Computes tensors, reads them back and frees them. It fails if a value is not finite. */
export async function read(compute: () => tf.Tensor[]): Promise<Float32Array[]> {
  const arrays = await readStep(compute);
  await checkDevice();
  for (const values of arrays) {
    for (let i = 0; i < values.length; i++) {
      if (Number.isFinite(values[i])) continue;
      throw new LacunaError(
        'method-failed',
        'Training diverged: the network gives values that are not finite. Try a lower learning rate.',
      );
    }
  }
  return arrays;
}

/** Row `index` of a flat array. */
export function rowOf(values: Float32Array, width: number, index: number): Float32Array {
  return values.subarray(index * width, (index + 1) * width);
}

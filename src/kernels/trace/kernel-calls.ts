// Our hand-written kernels in a trace. Their code is the eager code, which gets values for its tensors.
import type { Tensor } from '@tensorflow/tfjs-core';
import { detached, nextId, Value } from './value.ts';

export function asTensor(value: Value): Tensor {
  return value as unknown as Tensor;
}

function asValue(tensor: Tensor): Value {
  return tensor as unknown as Value;
}

/** A value for kernels to write. */
export function blank(shape: number[], isCleared = false): Tensor {
  return asTensor(new Value(shape, { kind: 'blank', isCleared, calls: [] }));
}

export function recordCall(tensors: Tensor[], launch: unknown): void {
  const call = { id: nextId(), values: tensors.map(asValue), launch };
  for (const { recipe } of call.values) if (recipe.kind === 'blank') recipe.calls.push(call);
}

/** Whatever leaves an op is detached, so that it is no blank any more and later kernels only read it. */
export function tracedOp(
  sources: Tensor[],
  { outputs: written, saved: kept }: { outputs: Tensor[]; saved: Tensor[] },
  backward: (upstream: Tensor[], saved: Tensor[]) => ((() => Tensor) | undefined)[],
): Tensor[] {
  const [outputs, saved] = [written, kept].map((tensors) => tensors.map(asValue).map(detached));
  const derivation = {
    sources: sources.map(asValue),
    outputs,
    backward: (upstream: Value[]) =>
      backward(upstream.map(asTensor), saved.map(asTensor)).map(
        (pull) => pull && (() => detached(asValue(pull()))),
      ),
  };
  for (const output of outputs) output.derivation = derivation;
  return outputs.map(asTensor);
}

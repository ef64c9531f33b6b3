import type { EngineUsed } from '../../common/engine.ts';
import { readStep } from '../../kernels/compiled.ts';
import * as tf from '../../kernels/tf.ts';
import { range } from '../../math/arrays.ts';
import { Random } from '../../math/random.ts';
import { sum } from '../../math/statistics.ts';
import { withParameters, type Parameters } from '../parameters.ts';
import { countLeaks } from './leaks.ts';
import { onEngine } from './on-engine.ts';
import { OP_CASES, type OpCase } from './op-cases.ts';
import { RUN_CASES } from './run-cases.ts';

/** A kernel's worst errors over its cases, each relative to the largest value or 1, if that is more. */
export interface KernelErrors {
  kernel: string;
  value: number;
  /** Null for a kernel that has no gradient. */
  gradient: number | null;
}

export interface KernelCheck {
  engine: EngineUsed;
  kernels: KernelErrors[];
  leaks: { tensors: number; buffers: number };
}

const NUDGE = 1e-6;

/** NaN if anything is NaN, or if the lengths differ. */
export function worstError(ours: ArrayLike<number>[], plain: ArrayLike<number>[]): number {
  const errors = plain.map((expected, k) => {
    let error = ours[k].length === expected.length ? 0 : NaN;
    let size = 1;
    for (let i = 0; i < expected.length; i++) {
      error = Math.max(error, Math.abs(ours[k][i] - expected[i]));
      size = Math.max(size, Math.abs(expected[i]));
    }
    return error / size;
  });
  return Math.max(...errors);
}

async function readAll(compute: () => tf.Tensor[]): Promise<number[][]> {
  return (await readStep(compute)).map((values) => Array.from(values));
}

/** Compares an op with its plain form, and its gradients with that form's central differences. */
export async function checkOp(
  { kernel, shapes, op, plain }: OpCase,
  parameters: Parameters,
): Promise<KernelErrors> {
  const random = new Random('directions');
  const tensors = shapes.map((shape) => parameters.normal(shape, 1));
  const inputs = await readAll(() => tensors);
  const expected = plain(...inputs);
  // The loss is a random mixture of the outputs, so that every one of them matters.
  const mixture = expected.map((values) => values.map(() => random.normal()));
  const loss = (): tf.Scalar =>
    tf.addN(
      op(...tensors).map((output, k) =>
        tf.sum<tf.Scalar>(tf.mul(tf.reshape(output, [-1]), mixture[k])),
      ),
    );
  const all = await readAll(() => [
    ...(tf.valueAndGradients(loss, parameters.variables).gradients as tf.Tensor[]),
    ...op(...tensors),
  ]);

  const along = (gradient: number[], direction: number[]): number =>
    sum(gradient.map((value, i) => value * direction[i]));
  const slopes = inputs.map((input, k) => {
    const single = (place: number): number[] => input.map((_, i) => Number(i === place));
    // The first value, the last, and random directions, which involve all the others.
    const directions = [
      single(0),
      single(input.length - 1),
      ...range(3).map(() => input.map(() => random.normal())),
    ];
    const lossAt = (direction: number[], distance: number): number =>
      sum(
        plain(
          ...inputs.with(
            k,
            input.map((value, i) => value + distance * direction[i]),
          ),
        ).map((values, j) => along(values, mixture[j])),
      );
    return {
      ours: directions.map((direction) => along(all[k], direction)),
      plain: directions.map(
        (direction) => (lossAt(direction, NUDGE) - lossAt(direction, -NUDGE)) / (2 * NUDGE),
      ),
    };
  });
  const gradient = worstError(
    slopes.map((each) => each.ours),
    slopes.map((each) => each.plain),
  );
  return { kernel, value: worstError(all.slice(inputs.length), expected), gradient };
}

/** Runs every kernel on one engine, beside its plain form in float64. */
export function checkKernels(
  engine: EngineUsed['name'],
  onProgress?: (share: number) => void,
): Promise<KernelCheck> {
  const checks: ((parameters: Parameters) => Promise<KernelErrors>)[] = [
    ...OP_CASES.map((each) => (parameters: Parameters) => checkOp(each, parameters)),
    ...RUN_CASES.map(({ kernel, run }) => async (parameters: Parameters) => {
      const { ours, plain } = await run(parameters);
      return { kernel, value: worstError(ours, plain), gradient: null };
    }),
  ];
  return onEngine(engine, async () => {
    const worst = new Map<string, KernelErrors>();
    for (const [index, check] of checks.entries()) {
      const { kernel, value, gradient } = await withParameters(new Random('check', index), check);
      const before = worst.get(kernel);
      worst.set(kernel, {
        kernel,
        value: Math.max(value, before?.value ?? 0),
        gradient: gradient === null ? null : Math.max(gradient, before?.gradient ?? 0),
      });
      onProgress?.((0.8 * index) / checks.length);
    }
    return { kernels: [...worst.values()], leaks: await countLeaks() };
  });
}

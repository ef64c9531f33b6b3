import type { EngineChoice, EngineUsed } from '../common/engine.ts';
import { activateWasm, activateWebGpu, closeWebGpu } from '../kernels/backends.ts';
import { eagerly, withPlans } from '../kernels/compiled.ts';
import { findAdapter } from '../kernels/gpu/adapter.ts';
import { GpuFault } from '../kernels/gpu/dispatch.ts';
import { guarded } from '../kernels/gpu/guard.ts';
import { Untraceable } from '../kernels/trace/value.ts';

const WASM: EngineUsed = { name: 'wasm', software: false };
/** Each engine is timed on rounds of doubling length, until one takes this long. */
const TRIAL_MS = 120;
const MOST_TRIAL_STEPS = 64;

export interface EngineWork<T> {
  /** Takes some training steps of the real model, and keeps nothing. It is timed on each engine. */
  trial: (steps: number) => Promise<unknown>;
  /** The whole job. It starts again from nothing if the GPU fails, so it must hold no outside state. */
  run: () => Promise<T>;
}

async function millisecondsPerStep(trial: EngineWork<unknown>['trial']): Promise<number> {
  // The first step compiles shaders, which the real run will not have to do again.
  await trial(1);
  for (let steps = 2; ; steps *= 2) {
    const start = performance.now();
    await trial(steps);
    const elapsed = performance.now() - start;
    if (elapsed > TRIAL_MS || steps >= MOST_TRIAL_STEPS) return elapsed / steps;
  }
}

/** A small model can lose on a real GPU too, so the choice is measured. Leaves WebGPU active. */
async function gpuIsFaster(trial: EngineWork<unknown>['trial']): Promise<boolean> {
  await activateWasm();
  const onWasm = await withPlans(() => millisecondsPerStep(trial));
  await activateWebGpu();
  return (await guarded(() => withPlans(() => millisecondsPerStep(trial)))) < onWasm;
}

interface Choice {
  engine: EngineChoice;
  notice: (message: string) => void;
}

async function compiled<T extends object>(
  { engine: choice, notice }: Choice,
  { trial, run }: EngineWork<T>,
): Promise<T & { engine: EngineUsed }> {
  const adapter = choice === 'wasm' ? 'none' : await findAdapter();
  const wanted = choice === 'webgpu' || adapter === 'hardware';
  if (wanted && adapter !== 'none' && (await activateWebGpu())) {
    try {
      if (choice === 'webgpu' || (await gpuIsFaster(trial))) {
        return {
          ...(await guarded(() => withPlans(run))),
          engine: { name: 'webgpu', software: adapter === 'software' },
        };
      }
    } catch (error) {
      if (!(error instanceof GpuFault)) throw error;
      notice(`WebGPU failed, because ${error.message}. This ran on WASM instead.`);
      closeWebGpu();
    }
  } else if (wanted) {
    notice('WebGPU is not available here, so this ran on WASM.');
  }
  await activateWasm();
  return { ...(await withPlans(run)), engine: WASM };
}

/**
 * Runs neural work on the chosen engine, or for `auto` on the one that proves faster. A software
 * adapter is far slower than WASM, so only an explicit choice takes one. Any fault of the GPU sends
 * the work to WASM, and a step that cannot be compiled sends it to eager execution, with a notice.
 */
export async function withEngine<T extends object>(
  choice: Choice,
  work: EngineWork<T>,
): Promise<T & { engine: EngineUsed }> {
  try {
    if (choice.engine !== 'eager') return await compiled(choice, work);
  } catch (error) {
    if (!(error instanceof Untraceable)) throw error;
    choice.notice(
      `A step could not be compiled, because ${error.message}. This ran eagerly on WASM instead, which is slower.`,
    );
  }
  await activateWasm();
  return { ...(await eagerly(work.run)), engine: { ...WASM, eager: true } };
}

import type { Stage } from '../../kernels/sampler/plan.ts';
import { range } from '../../math/arrays.ts';

/** How the network is called at time t. For a velocity, t runs from noise at 0 to data at 1. */
export type ModelCall = (t: number) => Pick<Stage, 'timeFeatures' | 'skip'>;

const PLAIN = { reads: 'state', writes: 'state', slot: 0, keep: 1, noise: 0 } as const;

/** dx = v dt, by x ← x + h·v(x, t). */
export function euler(steps: number, call: ModelCall): Stage[] {
  return range(steps).map((step) => ({ ...PLAIN, ...call(step / steps), mix: [1 / steps] }));
}

/** dx = v dt, by an Euler trial step and then the mean of the velocities at both ends. */
export function heun(steps: number, call: ModelCall): Stage[] {
  const h = 1 / steps;
  return range(steps).flatMap((step): Stage[] => [
    { ...PLAIN, ...call(step * h), writes: 'trial', mix: [h] },
    { ...PLAIN, ...call((step + 1) * h), reads: 'trial', slot: 1, mix: [h / 2, h / 2] },
  ]);
}

/**
 * dx = (v + ½g²s) dt + g dW, with the score s = (t·v − x)/(1 − t) and g² = c·(1 − t).
 * The two factors of 1 − t cancel, which leaves the finite drift (1 + ct/2)·v − (c/2)·x.
 */
export function eulerMaruyama(steps: number, call: ModelCall, c: number): Stage[] {
  const h = 1 / steps;
  return range(steps).map((step) => {
    const t = step * h;
    return {
      ...PLAIN,
      ...call(t),
      keep: 1 - (h * c) / 2,
      mix: [h * (1 + (c * t) / 2)],
      noise: Math.sqrt(c * (1 - t) * h),
    };
  });
}

/**
 * One network call and the update that follows it. Every sampler is a list of these, because each
 * of their updates is linear in the state, in recent network outputs and in fresh noise:
 *
 *     slots[slot] = network(x) + skip·x,  where x is the state or the trial point
 *     next = keep·state + Σ mix[k]·slots[k] + noise·ξ
 */
export interface Stage {
  /** The network's embedding of the time of this call. */
  timeFeatures: number[];
  /** Always what the stage before it wrote. */
  reads: 'state' | 'trial';
  writes: 'state' | 'trial';
  /** From 0 to `SLOTS` − 1. */
  slot: number;
  skip: number;
  keep: number;
  mix: number[];
  noise: number;
}

/** Enough for three earlier outputs beside the four of a Runge–Kutta step. */
export const SLOTS = 7;

/** Rows to carry from noise to data. The arrays are row by row. */
export interface SamplerJob {
  rows: number;
  dimensions: number;
  /** The observed values, and the starting noise in the free cells. */
  start: Float32Array;
  /** 1 where a cell moves, 0 where it is held. */
  free: Float32Array;
  stages: Stage[];
  /** Keys the noise, together with the stage and the cell. */
  seed: number;
  /** The paths of this many leading rows are recorded. */
  tracedRows: number;
}

export interface SamplerOutput {
  state: Float32Array;
  /** The traced rows after each stage. */
  paths: Float32Array;
}

/** The stages as sampler-step.wgsl reads them. */
export function packStages(stages: Stage[]): Float32Array {
  return Float32Array.from(
    stages.flatMap((stage) => [
      Number(stage.reads === 'trial'),
      Number(stage.writes === 'trial'),
      stage.slot,
      stage.skip,
      stage.keep,
      stage.noise,
      ...Array.from({ length: SLOTS }, (_, slot) => stage.mix[slot] ?? 0),
      ...stage.timeFeatures,
    ]),
  );
}

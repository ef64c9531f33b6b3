import type { Tensor } from '../tf.ts';
import type { Loop, Place, Step } from './steps.ts';

/** Steps whose blocks are all in use together. WebGPU runs them at once, and WASM in turn. */
export type Wave = Step[];

/** What an engine gives to plans: one arena of floats, and code that works in it. */
export interface Device {
  /** Every block starts at a multiple of this. */
  readonly alignment: number;
  canRun(loop: Loop): boolean;
  /** Rewrites steps into those that it runs best, and puts them in waves. */
  arrange(steps: Step[]): Wave[];
  /** Grows the arena, and keeps what it holds. True if earlier links no longer hold. */
  reserve(size: number): boolean;
  /** Readies everything that a replay needs, and returns the replay. */
  link(waves: Wave[], addressOf: (place: Place) => number): () => void;
  /** Frees what links hold. None of them is run again. */
  unlink(): void;
  write(address: number, values: Float32Array, count: number): void;
  /** What stands there now, whatever runs later. */
  read(stretches: { address: number; size: number }[]): Promise<Float32Array[]>;
  copyIn(tensor: Tensor, address: number): void;
  copyOut(address: number, tensor: Tensor): void;
  close(): void;
}

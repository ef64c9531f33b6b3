import type { EngineChoice, EngineUsed } from '../common/engine.ts';
import type { Random } from '../math/random.ts';
import type { Fills, Table } from '../table/table.ts';

export interface ImputeContext {
  /** How many draws to return. Always 1 for a method whose entry says `draws: false`. */
  draws: number;
  /** Derived from (seed, method). Draw k takes its randomness from `random.fork('draw', k)`. */
  random: Random;
  engine: EngineChoice;
  /** Reports the share of the work that is done, and throws once the run has been stopped. */
  progress: (share: number) => void;
  signal: AbortSignal;
  /** Tells the user of a repair or a fallback. Repeats are shown once. */
  notice: (message: string) => void;
}

export interface Imputation {
  draws: Fills[];
  engine?: EngineUsed;
  /** Whatever the method's own picture needs, as plain data. */
  picture?: unknown;
}

/**
 * Fills a table's gaps. Hidden cells are already erased, pass-through and blank columns are
 * already left out, and at least one gap exists. The caller rounds and bounds the fills.
 */
export type Imputer<Options> = (
  table: Table,
  options: Options,
  context: ImputeContext,
) => Imputation | Promise<Imputation>;

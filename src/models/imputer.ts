import type { EngineChoice, EngineUsed } from '../common/engine.ts';
import type { Random } from '../math/random.ts';
import type { Fills, Table } from '../table/table.ts';
import type { Focus, Picture } from './picture.ts';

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
  /** Set when the method's picture is wanted. It must not change the fills. */
  focus?: Focus;
}

export interface Imputation {
  draws: Fills[];
  engine?: EngineUsed;
  /** For donor methods that know it: how many donors each column's fills rest on. */
  effectiveDonors?: { column: string; count: number }[];
  picture?: Picture;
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

import type { Normal } from '../../../math/normal.ts';
import type { Random } from '../../../math/random.ts';

/** Draws from an approximate posterior. `logPriorRatio` is log(prior / its density), up to a constant. */
export type Proposal = (random: Random) => { normal: Normal; logPriorRatio: number };

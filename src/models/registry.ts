import { LacunaError } from '../common/errors.ts';
import { quoted } from '../common/words.ts';
import { mean } from './baseline/mean/entry.ts';
import { sample } from './baseline/sample/entry.ts';
import { miceCart } from './chained/cart/entry.ts';
import { miceNormPredict } from './chained/norm-predict/entry.ts';
import { miceNorm } from './chained/norm/entry.ts';
import { micePmm } from './chained/pmm/entry.ts';
import { miceRf } from './chained/rf/entry.ts';
import type { Method } from './method.ts';
import { diffusion } from './neural/diffusion/entry.ts';
import { loess } from './prediction/loess/entry.ts';
import { missForest } from './prediction/missforest/entry.ts';

/** Every method. Add new ones at the end: a method's place here sets its colour. */
export const METHODS: readonly Method[] = [
  miceCart,
  sample,
  loess,
  mean,
  micePmm,
  miceRf,
  missForest,
  miceNorm,
  miceNormPredict,
  diffusion,
];

export function findMethod(id: string): Method {
  const method = METHODS.find((candidate) => candidate.id === id);
  if (method) return method;
  const ids = METHODS.map((candidate) => candidate.id).toSorted();
  throw new LacunaError(`There is no method ${quoted(id)}. The methods are ${ids.join(', ')}.`);
}

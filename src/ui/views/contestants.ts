import type { Outcome } from '../../experiment/outcome.ts';
import { range } from '../../math/arrays.ts';
import { findMethod } from '../../models/registry.ts';
import type { Fills } from '../../table/table.ts';
import type { Results } from '../state/store.ts';

/** The contestants that have a table to show or download, the truth aside. */
export function completedOutcomes({ outcomes }: Results): Outcome[] {
  return outcomes.filter(({ origin, result }) => origin !== 'truth' && result !== null);
}

/** A contestant's draws, leaving out the repeats of a method that does not draw at random. */
export function distinctDraws({ id, origin, result }: Outcome): Fills[] {
  const draws = result?.draws ?? [];
  return origin === 'method' && !findMethod(id).draws ? draws.slice(0, 1) : draws;
}

export function drawOptions(outcomes: Outcome[]): { value: number; label: string }[] {
  const count = Math.max(1, ...outcomes.map((outcome) => distinctDraws(outcome).length));
  return range(count).map((draw) => ({ value: draw, label: `${draw + 1} of ${count}` }));
}

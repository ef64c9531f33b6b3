import { useState, type ReactNode } from 'react';
import { contestantsOf, metAsSeries } from '../../experiment/series-run.ts';
import type { MethodChoice } from '../../models/method.ts';
import { plainOptions, Select } from '../controls/Select.tsx';
import type { Results } from '../state/store.ts';
import { completedOutcomes } from './contestants.ts';

/** One of the run's own methods that has finished imputing, and the control that picks it. */
export function useMethodChoice(results: Results): {
  choice?: MethodChoice;
  all: MethodChoice[];
  select: ReactNode;
} {
  const [chosen, setChosen] = useState<string | null>(null);
  const ready = completedOutcomes(results).map(({ id }) => id);
  const all = contestantsOf(results.experiment, metAsSeries(results.outcomes)).filter(({ id }) =>
    ready.includes(id),
  );
  const choice = all.find(({ id }) => id === chosen) ?? all[0];
  const options = plainOptions(all.map(({ id }) => id));
  const select = (
    <Select
      label="Method"
      layout="inline"
      value={choice?.id}
      options={options}
      onChange={setChosen}
    />
  );
  return { choice, all, select };
}

import type { ReactNode } from 'react';
import { counted } from '../../../common/words.ts';
import type { Results } from '../../../experiment/outcome.ts';
import { withFurtherRound } from '../../../running/train-further.ts';
import { accessTo } from '../../state/display.ts';
import { runAgain } from '../../state/running.ts';
import { attempt, setState, useStudio } from '../../state/store.ts';

/** Goes on training a network from where it stopped. Compare shows its loss meanwhile, and then its new scores. */
export function TrainFurther({ results, id }: { results: Results; id: string }): ReactNode {
  const isOpen = useStudio((state) => accessTo(state, 'methods') === 'shown');
  const outcome = results.outcomes.find((each) => each.id === id);
  const network = outcome?.result?.network;
  if (!network || !isOpen) return null;
  const choice = withFurtherRound(results, outcome);
  const train = (): void => {
    setState({ view: 'compare' });
    attempt(() => runAgain(results, choice, network));
  };
  return (
    <button onClick={train}>
      Train for up to {counted(choice.further?.at(-1) ?? 0, 'more step')}
    </button>
  );
}

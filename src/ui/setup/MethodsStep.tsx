import type { ReactNode } from 'react';
import { suggestedMethods } from '../../experiment/suggestions.ts';
import { FAMILIES } from '../../models/method.ts';
import { findMethod, METHODS } from '../../models/registry.ts';
import { Fold } from '../controls/Fold.tsx';
import { useStudio } from '../state/store.ts';
import { ImportedTables } from './ImportedTables.tsx';
import { MethodRow } from './MethodRow.tsx';
import { ScoringOptions } from './ScoringOptions.tsx';

export function MethodsStep(): ReactNode {
  const table = useStudio((state) => state.dataset?.table);
  const chosen = useStudio((state) => state.experiment.methods);
  const suggested = table ? suggestedMethods(table) : chosen.map(({ id }) => id);
  const others = METHODS.filter(({ id }) => !suggested.includes(id));
  return (
    <>
      <div role="group" aria-label="Suggested for this data">
        {suggested.map((id) => (
          <MethodRow key={id} method={findMethod(id)} />
        ))}
      </div>
      <div className="families">
        {Object.entries(FAMILIES).map(([family, label]) => {
          const members = others.filter((method) => method.family === family);
          const ticked = members.filter(({ id }) =>
            chosen.some((choice) => choice.id === id),
          ).length;
          const title = (
            <>
              {label}
              <span className={ticked > 0 ? 'count ticked' : 'count'}>
                {ticked > 0 ? `${ticked} of ${members.length}` : members.length}
              </span>
            </>
          );
          return (
            members.length > 0 && (
              <Fold key={family} title={title}>
                <div>
                  {members.map((method) => (
                    <MethodRow key={method.id} method={method} />
                  ))}
                </div>
              </Fold>
            )
          );
        })}
      </div>
      <div>
        <ImportedTables />
        <ScoringOptions />
      </div>
    </>
  );
}

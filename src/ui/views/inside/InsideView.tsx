import { memo, useMemo, useState, type ReactNode } from 'react';
import type { TaskInput } from '../../../experiment/tasks.ts';
import type { Focus } from '../../../models/picture.ts';
import { findMethod } from '../../../models/registry.ts';
import { gapCount, type Table } from '../../../table/table.ts';
import { Checkbox } from '../../controls/Checkbox.tsx';
import { usualPair } from '../../plots/scatter-figure.ts';
import type { Results } from '../../state/store.ts';
import { Awaited } from '../Awaited.tsx';
import { useMethodChoice } from '../MethodChoice.tsx';
import { usePairChoice } from '../PairChoice.tsx';
import { useTask } from '../use-task.ts';
import { Clusters } from './Clusters.tsx';
import { DonorCoverage, Donors } from './Donors.tsx';
import { Flow } from './Flow.tsx';
import { Curves, Folding, Merging } from './Progress.tsx';

const DRAWS = 5;

/** The usual pair, with the column that has more gaps on y. */
function gapsOnY(table: Table): [number, number] {
  const [a, b] = usualPair(table);
  return gapCount(table.columns[a]) > gapCount(table.columns[b]) ? [b, a] : [a, b];
}

/** Runs the method again, this time keeping its picture. */
const Pictures = memo(function Pictures({
  run,
  focus,
}: {
  run: TaskInput<'impute'>;
  focus: Focus;
}): ReactNode {
  const { table, choice } = run;

  return (
    <Awaited answer={useTask('impute', run)} waiting={`Watching ${choice.id} at work…`}>
      {({ draws, picture = {} }) => (
        <div className="pair">
          {choice.id === 'mice-midastouch' && <Donors pool={picture.donors} focus={focus} />}
          {choice.id === 'mice-midastouch' && <DonorCoverage />}
          {picture.clusters && (
            <Clusters frames={picture.clusters} table={table} draws={draws} focus={focus} />
          )}
          {picture.paths && <Flow run={run} focus={focus} paths={picture.paths[0]} />}
          {choice.id === 'data-augmentation' && picture.traces && (
            <Merging traces={picture.traces} name={focus[1]} />
          )}
          <Curves picture={picture} />
          {!picture.clusters && <Folding table={table} draws={draws} name={focus[1]} />}
        </div>
      )}
    </Awaited>
  );
});

export function InsideView({ results }: { results: Results }): ReactNode {
  const { choice, select } = useMethodChoice(results);
  const { table } = results.masked;
  const { seed, engine } = results.experiment;
  const { points, selects } = usePairChoice(table, gapsOnY);
  const [alone, setAlone] = useState(false);
  const isMixture = !!choice && findMethod(choice.id).family === 'mixture';
  const input = useMemo(() => {
    const focus = points.pair.map((j) => table.columns[j].name) as Focus;
    const columns = table.columns.filter(
      ({ name, role }) => !(alone && isMixture) || focus.includes(name) || role === 'label',
    );
    return (
      choice && {
        focus,
        run: {
          table: { ...table, columns },
          choice,
          settings: { draws: DRAWS, seed, engine, focus },
        },
      }
    );
  }, [table, points.pair, choice, alone, isMixture, seed, engine]);
  if (!input) return <p className="placeholder">No method has finished yet.</p>;
  return (
    <>
      <div className="cluster">
        {select}
        {selects}
        {isMixture && (
          <Checkbox checked={alone} onChange={setAlone}>
            Impute from these two columns alone
          </Checkbox>
        )}
      </div>
      <p className="lead">{findMethod(input.run.choice.id).summary}</p>
      <Pictures {...input} />
    </>
  );
}

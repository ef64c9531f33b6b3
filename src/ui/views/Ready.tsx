import type { ReactNode } from 'react';
import { counted, listed, percent } from '../../common/words.ts';
import { fillableGapCount, gapCount, hasLevels } from '../../table/table.ts';
import { obstacle, startRun } from '../setup/RunBar.tsx';
import { useStudio } from '../state/store.ts';

/** Between opening a table and the first run: how it was read, and what will happen next. */
export function Ready(): ReactNode {
  const dataset = useStudio((state) => state.dataset);
  const experiment = useStudio((state) => state.experiment);
  const problem = useStudio(obstacle);
  const running = useStudio((state) => state.running);
  if (!dataset || running) return null;

  const { rowCount, columns } = dataset.table;
  const gaps = fillableGapCount(dataset.table);
  const masked = experiment.mask.id !== 'none';
  const plan = `Run to compare ${listed(experiment.methods.map(({ id }) => id))}.`;
  const noGaps = masked
    ? 'The mask will hide some cells, to see how well they come back.'
    : 'Choose a mask to hide some cells.';
  return (
    <>
      <section className="verdict">
        <div>
          <h2>
            {dataset.name} has {gaps > 0 ? `${counted(gaps, 'gap')} to fill` : 'no gaps to fill'}.
          </h2>
          <p>
            {gaps === 0 && noGaps} {problem ?? plan}
          </p>
        </div>
        <button className="primary" disabled={problem !== null} onClick={startRun}>
          Fill and compare
        </button>
      </section>
      <section className="card scrolls">
        <table className="figures overview" aria-label="Columns">
          <thead>
            <tr>
              <th scope="col">Column</th>
              <th scope="col">Read as</th>
              <th scope="col">Gaps</th>
              <th scope="col">Share missing</th>
            </tr>
          </thead>
          <tbody>
            {columns.map((column) => (
              <tr key={column.name}>
                <th scope="row">{column.name}</th>
                <td>
                  {column.type}{' '}
                  {hasLevels(column) && <span className="hint">{listed(column.levels, 3)}</span>}
                </td>
                <td>{gapCount(column).toLocaleString('en-US')}</td>
                <td>
                  <span className="share" aria-hidden>
                    <span style={{ width: percent(gapCount(column) / rowCount, 1) }} />
                  </span>
                  {percent(gapCount(column) / rowCount, 1)}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </section>
    </>
  );
}

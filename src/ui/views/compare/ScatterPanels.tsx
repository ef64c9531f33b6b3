import { useMemo, useState, type ReactNode } from 'react';
import { counted } from '../../../common/words.ts';
import type { Outcome } from '../../../experiment/outcome.ts';
import { isModelled, type Fills } from '../../../table/table.ts';
import { Select } from '../../controls/Select.tsx';
import type { Results } from '../../state/store.ts';
import { drawOptions } from '../contestants.ts';
import { chooseRows, sharedAxes, usualPair, type Scene } from './scatter-figure.ts';
import { ScatterPanel } from './ScatterPanel.tsx';

export function ScatterPanels({ results }: { results: Results }): ReactNode {
  const { dataset, outcomes } = results;
  const { table } = results.masked;
  const [chosenPair, setPair] = useState<[number, number] | null>(null);
  const [chosenDraw, setDraw] = useState(0);
  const [hovered, setHovered] = useState<number | null>(null);
  const pair = useMemo(
    () =>
      chosenPair?.every((j) => table.columns[j] && isModelled(table.columns[j]))
        ? chosenPair
        : usualPair(table),
    [chosenPair, table],
  );
  const draws = drawOptions(outcomes);
  const draw = Math.min(chosenDraw, draws.length - 1);
  const fillsOf = ({ result }: Outcome): Fills | undefined =>
    result?.draws[draw] ?? result?.draws[0];

  const rows = useMemo(() => chooseRows(table, pair), [table, pair]);
  // As text, so that a new result redraws the other panels only if it widens the axes.
  const axes = JSON.stringify(
    sharedAxes(
      dataset,
      pair,
      outcomes.map(fillsOf).filter((fills) => fills !== undefined),
    ),
  );
  const scene = useMemo(
    (): Scene => ({ table, pair, ...rows, axes: JSON.parse(axes) }),
    [table, pair, rows, axes],
  );

  const columns = table.columns.flatMap((column, j) =>
    isModelled(column) ? [{ value: j, label: column.name }] : [],
  );
  const shown = rows.observed.length + rows.imputed.length;
  return (
    <section className="card stack" aria-label="Pictures">
      <div className="toolbar">
        <p className="legend">
          <span className="key observed">observed</span>
          <span className="key imputed">filled in</span>
        </p>
        <Select
          label="x"
          layout="inline"
          value={pair[0]}
          options={columns}
          onChange={(x) => setPair([x, pair[1]])}
        />
        <Select
          label="y"
          layout="inline"
          value={pair[1]}
          options={columns}
          onChange={(y) => setPair([pair[0], y])}
        />
        {draws.length > 1 && (
          <Select label="Draw" layout="inline" value={draw} options={draws} onChange={setDraw} />
        )}
      </div>
      <div className="panels">
        {outcomes.map((outcome) => (
          <ScatterPanel
            key={outcome.id}
            {...{ outcome, scene, dataset, hovered }}
            fills={fillsOf(outcome)}
            onHover={setHovered}
          />
        ))}
      </div>
      {rows.imputed.length === 0 && <p className="hint">Neither of these two columns has a gap.</p>}
      {shown < table.rowCount && (
        <p className="hint">
          Showing a random sample of {shown.toLocaleString('en-US')} of the{' '}
          {counted(table.rowCount, 'row')}, with extra room for those that have gaps.
        </p>
      )}
    </section>
  );
}

import * as Tabs from '@radix-ui/react-tabs';
import type { ReactNode } from 'react';
import { startRun } from '../setup/RunBar.tsx';
import { isStale, setState, useStudio, type Results } from '../state/store.ts';
import { AnalyseView } from './analyse/AnalyseView.tsx';
import { CompareView } from './compare/CompareView.tsx';
import { DiagnosticsView } from './diagnostics/DiagnosticsView.tsx';
import { DistributionsView } from './distributions/DistributionsView.tsx';
import { GapsView } from './gaps/GapsView.tsx';
import { InsideView } from './inside/InsideView.tsx';
import { Ready } from './Ready.tsx';
import { TableView } from './table/TableView.tsx';

interface View {
  id: string;
  label: string;
  render: (results: Results | null) => ReactNode;
}

const VIEWS: View[] = [
  {
    id: 'compare',
    label: 'Compare',
    render: (results) => (results ? <CompareView results={results} /> : <Ready />),
  },
  { id: 'gaps', label: 'Gaps', render: () => <GapsView /> },
  {
    id: 'distributions',
    label: 'Distributions',
    render: (results) => (results ? <DistributionsView results={results} /> : <Ready />),
  },
  { id: 'table', label: 'Table', render: () => <TableView /> },
  {
    id: 'inside',
    label: 'Inside a method',
    render: (results) => (results ? <InsideView results={results} /> : <Ready />),
  },
  {
    id: 'diagnostics',
    label: 'Diagnostics',
    render: (results) => (results ? <DiagnosticsView results={results} /> : <Ready />),
  },
  {
    id: 'analyse',
    label: 'Analyse',
    render: (results) => (results ? <AnalyseView results={results} /> : <Ready />),
  },
];

export function Views(): ReactNode {
  const view = useStudio((state) => state.view);
  const results = useStudio((state) => state.results);
  const stale = useStudio(isStale);
  // Choices inside a view, such as its axes, belong to one table.
  const dataKey = useStudio(({ experiment: { data } }) =>
    data.kind === 'spiral' ? 'spiral' : JSON.stringify(data),
  );
  return (
    <Tabs.Root value={view} onValueChange={(next) => setState({ view: next })}>
      <Tabs.List className="tabs" aria-label="Views">
        {VIEWS.map(({ id, label }) => (
          <Tabs.Trigger key={id} value={id}>
            {label}
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      {stale && view !== 'gaps' && (
        <div className="banner" role="status">
          <p>The settings have changed since these results were made.</p>
          <button onClick={startRun}>Update the results</button>
        </div>
      )}
      {VIEWS.map(({ id, render }) => (
        <Tabs.Content key={id + dataKey} value={id} className="view" tabIndex={-1}>
          {render(results)}
        </Tabs.Content>
      ))}
    </Tabs.Root>
  );
}

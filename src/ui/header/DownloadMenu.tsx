import { useState, type ReactNode } from 'react';
import { recommended } from '../../experiment/ranking.ts';
import { Checkbox } from '../controls/Checkbox.tsx';
import { Menu } from '../controls/Menu.tsx';
import { plainOptions, Select } from '../controls/Select.tsx';
import { downloadTable, usualDownload, type TableDownload } from '../state/downloads.ts';
import { attempt, useStudio, type Results } from '../state/store.ts';
import { completedOutcomes, drawOptions } from '../views/contestants.ts';

function Download({ results }: { results: Results }): ReactNode {
  const available = completedOutcomes(results);
  const [request, setRequest] = useState(() =>
    usualDownload(results, recommended(results.outcomes) ?? available[0]),
  );
  const [notices, setNotices] = useState<string[]>([]);
  const change = (part: Partial<TableDownload>): void => setRequest({ ...request, ...part });
  const draws = drawOptions([request.outcome]);
  return (
    <>
      <Select
        label="Method"
        value={request.outcome.id}
        options={plainOptions(available.map(({ id }) => id))}
        onChange={(id) => change({ outcome: available.find((each) => each.id === id), draw: 0 })}
      />
      {draws.length > 1 && (
        <Select<number | 'all'>
          label="Draw"
          value={request.draw}
          options={[...draws, { value: 'all', label: `All ${draws.length}, as a zip` }]}
          onChange={(draw) => change({ draw })}
        />
      )}
      {results.masked.hiddenCount > 0 && (
        <Checkbox
          checked={request.restoreHidden}
          onChange={(restoreHidden) => change({ restoreHidden })}
        >
          Put back the values that the mask hid
        </Checkbox>
      )}
      <Checkbox checked={!request.verbatim} onChange={(guard) => change({ verbatim: !guard })}>
        Keep spreadsheets from running text as formulas
      </Checkbox>
      <button
        className="primary"
        onClick={() => attempt(() => downloadTable(results, request).then(setNotices))}
      >
        Save the completed {request.draw === 'all' ? 'tables' : 'table'}
      </button>
      <p className="hint" role="status">
        {notices.join(' ')}
      </p>
    </>
  );
}

export function DownloadMenu(): ReactNode {
  const results = useStudio((state) => state.results);
  const ready = results !== null && completedOutcomes(results).length > 0;
  return (
    <Menu title="Download" trigger={<button disabled={!ready}>Download</button>}>
      {ready && <Download results={results} />}
    </Menu>
  );
}

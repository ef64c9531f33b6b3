import type { ReactNode } from 'react';
import { fitsOf } from '../../experiment/outcome.ts';
import { workingMethod } from '../../models/registry.ts';
import { FileButton } from '../controls/FileButton.tsx';
import { downloadTable, type TableDownload } from '../state/downloads.ts';
import { readPicked } from '../state/dropping.ts';
import { inspector } from '../state/pools.ts';
import { attempt, type Results } from '../state/store.ts';
import { distinctDraws } from '../views/contestants.ts';

/** Fills a file of new rows from one method's finished run, and saves it. */
export function FillNewRows({
  results,
  request,
  onNotices,
}: {
  results: Results;
  request: TableDownload;
  onNotices: (notices: string[]) => void;
}): ReactNode {
  const fit = fitsOf(results, [request.outcome])[0];
  if (!fit || !workingMethod(fit.choice).fillsNewRows) return null;
  const fill = async ([picked]: File[]): Promise<void> => {
    onNotices(['Filling the new rows…']);
    const { experiment, dataset } = results;
    const { notices, ...filled } = await inspector
      .execute('fillNewRows', {
        ...fit,
        draws: distinctDraws(request.outcome),
        experiment,
        dataset,
        file: await readPicked(picked),
      })
      .finally(() => onNotices([]));
    const outcome = {
      ...request.outcome,
      result: { draws: filled.draws, notices: [], seconds: 0 },
    };
    const saved = await downloadTable(
      { dataset: filled.dataset, masked: { table: filled.masked } },
      { ...request, outcome },
    );
    onNotices([...notices, ...saved]);
  };
  return (
    <FileButton onFiles={(files) => attempt(() => fill(files))}>
      Fill new rows from this fit…
    </FileButton>
  );
}

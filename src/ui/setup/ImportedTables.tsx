import type { ReactNode } from 'react';
import { contestantName } from '../../experiment/outcome.ts';
import { FileButton } from '../controls/FileButton.tsx';
import { Fold } from '../controls/Fold.tsx';
import { Name } from '../controls/Name.tsx';
import { readPicked } from '../state/dropping.ts';
import { addImported, removeImported } from '../state/running.ts';
import { attempt, useStudio } from '../state/store.ts';

export function ImportedTables(): ReactNode {
  const imported = useStudio((state) => state.imported);
  const running = useStudio((state) => state.running);
  const add = (picked: File[]): void =>
    attempt(async () => addImported(await Promise.all(picked.map(readPicked))));
  return (
    <>
      {imported.map((file) => (
        <div className="method-head" key={file.name}>
          <Name id={contestantName(file.name)} />
          <button
            className="link"
            disabled={running}
            aria-label={`Remove ${file.name}`}
            onClick={() => attempt(() => removeImported(file))}
          >
            Remove
          </button>
        </div>
      ))}
      <Fold title="Tables from other tools">
        <p className="hint">
          Impute the same file in R, Python or anything else, and drop the result here. It joins the
          comparison. With a mask on, impute the masked table from Download.
        </p>
        <FileButton multiple onFiles={add}>
          Add a completed table
        </FileButton>
      </Fold>
    </>
  );
}

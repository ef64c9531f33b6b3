import { useEffect, useRef, type ReactNode } from 'react';
import { quoted } from '../common/words.ts';
import { FileButton } from './controls/FileButton.tsx';
import { amendColumn, openExample, openFiles } from './state/opening.ts';
import { attempt, getState, setState, useStudio } from './state/store.ts';

function Failure({ message }: { message: string }): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => void box.current?.scrollIntoView({ block: 'nearest' }), [message]);
  return (
    <div className="banner failure" role="alert" ref={box}>
      <p>{message}</p>
      <button onClick={() => setState({ alert: null })}>Dismiss</button>
    </div>
  );
}

function dismissLink(): void {
  setState({ awaiting: null, alert: null });
  if (!getState().dataset) attempt(() => openExample('spiral'));
}

/** What needs the user's attention: a failure, a link without its file, the reader's questions. */
export function Alerts(): ReactNode {
  const alert = useStudio((state) => state.alert);
  const wanted = useStudio((state) => state.awaiting?.data);
  const questions = useStudio((state) => state.dataset?.questions);
  return (
    <>
      {alert && <Failure message={alert} />}
      {wanted?.kind === 'file' && (
        <div className="banner">
          <p>
            This link holds settings for {quoted(wanted.name)}, but not the data. Drop that file
            here to run the same experiment.
          </p>
          <FileButton className="primary" onFiles={(files) => attempt(() => openFiles(files))}>
            Find the file
          </FileButton>
          <button onClick={dismissLink}>Dismiss the link</button>
        </div>
      )}
      {questions?.map(({ column, text, answers }) => (
        <div className="banner question" key={text}>
          <p>{text}</p>
          {answers.map(({ label, settings }) => (
            <button key={label} onClick={() => attempt(() => amendColumn(column, settings))}>
              {label}
            </button>
          ))}
        </div>
      ))}
    </>
  );
}

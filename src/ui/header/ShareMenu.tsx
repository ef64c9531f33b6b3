import { useState, type ReactNode } from 'react';
import type { Experiment } from '../../experiment/experiment.ts';
import { encodeLink } from '../../experiment/link.ts';
import { Menu } from '../controls/Menu.tsx';
import { isStale, useStudio, type StudioState } from '../state/store.ts';
import { engineThatRan } from './EngineMenu.tsx';

/** The form's experiment, with the engine that was really used, so that its numbers reproduce. */
function sharedExperiment(state: StudioState): Experiment {
  const ran = isStale(state) ? undefined : engineThatRan(state.results);
  return { ...state.experiment, engine: ran?.name ?? state.experiment.engine };
}

function Share(): ReactNode {
  const fragment = useStudio((state) => encodeLink(sharedExperiment(state)));
  const ownFile = useStudio((state) => state.experiment.data.kind === 'file');
  const stale = useStudio(isStale);
  const [status, setStatus] = useState('');
  const link = location.href.split('#')[0] + fragment;
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(link);
      setStatus('Copied.');
    } catch {
      setStatus('The browser would not copy it. Select the link and copy it yourself.');
    }
  };
  return (
    <>
      <p className="hint">
        {ownFile
          ? "The link holds your settings and the file's name and fingerprint, but none of its data. Whoever opens it is asked for the same file."
          : 'The link runs this experiment again, and gives the same numbers.'}
        {stale && ' It has the settings as they are now, not those of the results on screen.'}
      </p>
      <div className="cluster">
        <input
          className="grow"
          aria-label="Link"
          readOnly
          value={link}
          onFocus={({ target }) => target.select()}
        />
        <button className="primary" onClick={() => void copy()}>
          Copy link
        </button>
      </div>
      <p className="hint" role="status">
        {status}
      </p>
    </>
  );
}

export function ShareMenu(): ReactNode {
  return (
    <Menu title="Share this experiment" trigger={<button>Share</button>}>
      <Share />
    </Menu>
  );
}

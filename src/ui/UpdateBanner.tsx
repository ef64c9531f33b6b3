import type { ReactNode } from 'react';
import { setState, useStudio } from './state/store.ts';

export function UpdateBanner(): ReactNode {
  const update = useStudio((state) => state.update);
  if (!update) return null;
  return (
    <div className="banner update" role="status">
      <p>A new version of Lacuna is ready. Your files and finished runs are kept.</p>
      <button className="primary" onClick={update}>
        Reload
      </button>
      <button onClick={() => setState({ update: null })}>Later</button>
    </div>
  );
}

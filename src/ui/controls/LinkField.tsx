import type { ReactNode } from 'react';
import { CopyButton } from './CopyButton.tsx';

export function LinkField({ link }: { link: string }): ReactNode {
  return (
    <div className="cluster">
      <input
        className="grow"
        aria-label="Link"
        readOnly
        value={link}
        onFocus={({ target }) => target.select()}
      />
      <CopyButton text={link}>Copy link</CopyButton>
    </div>
  );
}

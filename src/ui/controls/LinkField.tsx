import type { ReactNode } from 'react';
import { CopyButton } from './CopyButton.tsx';

export function LinkField({ link, name = 'Link' }: { link: string; name?: string }): ReactNode {
  return (
    <div className="cluster">
      <input
        className="grow"
        aria-label={name}
        readOnly
        value={link}
        onFocus={({ target }) => target.select()}
      />
      <CopyButton text={link}>Copy {name === 'Link' ? 'link' : name}</CopyButton>
    </div>
  );
}

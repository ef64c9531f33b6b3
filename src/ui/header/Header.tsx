import type { ReactNode } from 'react';
import { DownloadMenu } from './DownloadMenu.tsx';
import { EngineMenu } from './EngineMenu.tsx';
import { PageLinks } from './PageLinks.tsx';
import { ShareMenu } from './ShareMenu.tsx';

export function Header({ withActions }: { withActions: boolean }): ReactNode {
  return (
    <header className="masthead">
      <h1>
        <img src="icon.svg" alt="" width={22} height={22} />
        Lacuna
      </h1>
      <PageLinks />
      <p className="tagline">Fill the gaps in a table, and see which filling deserves trust.</p>
      {withActions && (
        <div className="actions">
          <EngineMenu />
          <ShareMenu />
          <DownloadMenu />
        </div>
      )}
    </header>
  );
}

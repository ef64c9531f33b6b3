import type { ReactNode } from 'react';
import { Alerts } from './Alerts.tsx';
import { DropOverlay } from './DropOverlay.tsx';
import { Header } from './header/Header.tsx';
import { ImportDialog } from './import/ImportDialog.tsx';
import { Setup } from './setup/Setup.tsx';
import { Views } from './views/Views.tsx';

export function App(): ReactNode {
  return (
    <>
      <Header />
      <div className="studio">
        <Setup />
        <main id="results">
          <Alerts />
          <Views />
        </main>
      </div>
      <DropOverlay />
      <ImportDialog />
    </>
  );
}

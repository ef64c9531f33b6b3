import { lazy, Suspense, type ReactNode } from 'react';
import { Alerts } from './Alerts.tsx';
import { ConsentDialog } from './ConsentDialog.tsx';
import { DropOverlay } from './DropOverlay.tsx';
import { Header } from './header/Header.tsx';
import { ImportDialog } from './import/ImportDialog.tsx';
import { Setup } from './setup/Setup.tsx';
import { useStudio } from './state/store.ts';
import { Views } from './views/Views.tsx';

function Studio(): ReactNode {
  return (
    <>
      <div className="studio">
        <Setup />
        <main id="results">
          <Alerts />
          <Views />
        </main>
      </div>
      <ImportDialog />
      <ConsentDialog />
    </>
  );
}

const PAGES = {
  studio: Studio,
  benchmark: lazy(() => import('./benchmark/BenchmarkPage.tsx')),
  sweep: lazy(() => import('./sweep/SweepPage.tsx')),
};

export function App(): ReactNode {
  const page = useStudio((state) => state.page);
  const Page = PAGES[page];
  return (
    <>
      <Header withActions={page === 'studio'} />
      <Suspense>
        <Page />
      </Suspense>
      {(page === 'studio' || page === 'sweep') && <DropOverlay />}
    </>
  );
}

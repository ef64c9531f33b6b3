import { lazy, Suspense, type ReactNode } from 'react';
import { Alerts } from './Alerts.tsx';
import { ConsentDialog } from './ConsentDialog.tsx';
import { DropOverlay } from './DropOverlay.tsx';
import { Header } from './header/Header.tsx';
import { ImportDialog } from './import/ImportDialog.tsx';
import { Setup } from './setup/Setup.tsx';
import { useStudio } from './state/store.ts';
import { Views } from './views/Views.tsx';

const BenchmarkPage = lazy(() => import('./benchmark/BenchmarkPage.tsx'));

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
      <DropOverlay />
      <ImportDialog />
      <ConsentDialog />
    </>
  );
}

export function App(): ReactNode {
  const inStudio = useStudio((state) => state.page === 'studio');
  return (
    <>
      <Header withActions={inStudio} />
      <Suspense>{inStudio ? <Studio /> : <BenchmarkPage />}</Suspense>
    </>
  );
}

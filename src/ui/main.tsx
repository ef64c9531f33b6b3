import '@fontsource-variable/inter/wght.css';
import './styles/base.css';
import './styles/controls.css';
import './styles/layout.css';
import './styles/setup.css';
import './styles/results.css';
import './styles/import.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './App.tsx';
import { loadPlotly } from './plots/plotly.ts';
import { watchStorage } from './state/keeping.ts';
import { followAddress } from './state/navigation.ts';

followAddress();
watchStorage();
// A failure to load is shown by the first plot that needs it.
loadPlotly().catch(() => {});

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);

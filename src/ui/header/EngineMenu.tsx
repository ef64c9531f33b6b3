import type { ReactNode } from 'react';
import { describeEngine } from '../../common/engine.ts';
import { Menu } from '../controls/Menu.tsx';
import { later } from '../Lazily.tsx';
import { useStudio, type StudioState } from '../state/store.ts';

const EngineSettings = later(async () => (await import('./EngineSettings.tsx')).EngineSettings);

/** What really ran, or else what is asked for. */
function engineLabel({ experiment: { engine }, results }: StudioState): string {
  const outcomes = engine === results?.experiment.engine ? results.outcomes : [];
  const ran = new Set(
    outcomes.flatMap(({ result }) => (result?.engine ? [describeEngine(result.engine)] : [])),
  );
  return (
    [...ran].join(' and ') ||
    { auto: 'auto', eager: 'Eager', wasm: 'WASM', webgpu: 'WebGPU' }[engine]
  );
}

export function EngineMenu(): ReactNode {
  const label = useStudio(engineLabel);
  return (
    <Menu title="Engine" className="quiet engine" label={`Engine: ${label}`}>
      <EngineSettings />
    </Menu>
  );
}

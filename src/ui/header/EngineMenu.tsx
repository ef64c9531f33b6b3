import * as Popover from '@radix-ui/react-popover';
import type { ReactNode } from 'react';
import { describeEngine, type EngineChoice } from '../../common/engine.ts';
import { Menu } from '../controls/Menu.tsx';
import { edit } from '../state/editing.ts';
import { openBenchmark } from '../state/navigation.ts';
import { getState, useStudio, type StudioState } from '../state/store.ts';
import { useAdapter } from './use-adapter.ts';

const CHOICES: { value: EngineChoice; label: string }[] = [
  { value: 'auto', label: 'Whichever proves faster' },
  { value: 'wasm', label: 'WASM, on the processor' },
  { value: 'webgpu', label: 'WebGPU, on the graphics card' },
];

/** The user's choice replaces any engines that a link brought along. */
function choose(engine: EngineChoice): void {
  edit({
    engine,
    methods: getState().experiment.methods.map((choice) => ({ ...choice, engine: undefined })),
  });
}

function EngineSettings(): ReactNode {
  const choice = useStudio((state) => state.experiment.engine);
  const adapter = useAdapter();
  return (
    <>
      <p className="hint">Where neural methods train and sample. {adapter?.sentence}</p>
      {CHOICES.map(({ value, label }) => (
        <label className="check" key={value}>
          <input
            type="radio"
            name="engine"
            checked={choice === value}
            disabled={value === 'webgpu' && adapter?.kind === 'none'}
            onChange={() => choose(value)}
          />
          <span>{label}</span>
        </label>
      ))}
      <Popover.Close onClick={openBenchmark}>Measure this machine</Popover.Close>
    </>
  );
}

/** What really ran, or else what is asked for. */
function engineLabel({ experiment: { engine }, results }: StudioState): string {
  const outcomes = engine === results?.experiment.engine ? results.outcomes : [];
  const ran = new Set(
    outcomes.flatMap(({ result }) => (result?.engine ? [describeEngine(result.engine)] : [])),
  );
  return [...ran].join(' and ') || { auto: 'auto', wasm: 'WASM', webgpu: 'WebGPU' }[engine];
}

export function EngineMenu(): ReactNode {
  const label = useStudio(engineLabel);
  return (
    <Menu title="Engine" trigger={<button className="quiet engine">Engine: {label}</button>}>
      <EngineSettings />
    </Menu>
  );
}

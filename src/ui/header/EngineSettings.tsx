import * as Popover from '@radix-ui/react-popover';
import type { ReactNode } from 'react';
import { type EngineChoice } from '../../common/engine.ts';
import { edit } from '../state/editing.ts';
import { openBenchmark } from '../state/navigation.ts';
import { getState, useStudio } from '../state/store.ts';
import { useAdapter } from './use-adapter.ts';

const CHOICES: { value: EngineChoice; label: string }[] = [
  { value: 'auto', label: 'Whichever proves faster' },
  { value: 'wasm', label: 'WASM, on the processor' },
  { value: 'webgpu', label: 'WebGPU, on the graphics card' },
  { value: 'eager', label: 'Eager WASM, a slow reference' },
];

/** The user's choice replaces any engines that a link brought along. */
function choose(engine: EngineChoice): void {
  edit({
    engine,
    methods: getState().experiment.methods.map((choice) => ({ ...choice, engine: undefined })),
  });
}

export function EngineSettings(): ReactNode {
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

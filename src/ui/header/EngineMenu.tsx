import { useEffect, useState, type ReactNode } from 'react';
import { describeEngine, type EngineChoice, type EngineUsed } from '../../common/engine.ts';
import { messageOf } from '../../common/errors.ts';
import { findAdapter, type AdapterKind } from '../../kernels/gpu/adapter.ts';
import type { KernelCheck } from '../../nn/kernel-check.ts';
import { Menu } from '../controls/Menu.tsx';
import { edit } from '../state/editing.ts';
import { compute } from '../state/pools.ts';
import { useStudio, type Results } from '../state/store.ts';

const TOLERANCE = 1e-4;

const CHOICES: { value: EngineChoice; label: string }[] = [
  { value: 'auto', label: 'Automatic' },
  { value: 'wasm', label: 'WASM, on the processor' },
  { value: 'webgpu', label: 'WebGPU, on the graphics card' },
];

const ADAPTERS: Record<AdapterKind, string> = {
  hardware: 'This browser offers WebGPU on a graphics card.',
  software: 'This browser only emulates WebGPU, far more slowly than WASM, so Automatic avoids it.',
  none: 'This browser offers no WebGPU, so neural methods run on WASM.',
};

export function engineThatRan(results: Results | null): EngineUsed | undefined {
  return results?.outcomes.find(({ result }) => result?.engine)?.result?.engine;
}

function KernelReport(): ReactNode {
  const [report, setReport] = useState<KernelCheck | string | null>(null);
  const check = (): void => {
    setReport('Checking…');
    compute
      .execute('checkKernels', undefined)
      .then(setReport, (error: unknown) => setReport(messageOf(error)));
  };
  if (report === null) return <button onClick={check}>Check the GPU kernels</button>;
  if (typeof report === 'string') return <p role="status">{report}</p>;
  return (
    <table className="figures" aria-label="Kernel check">
      <caption>Largest difference from the CPU form, on {describeEngine(report.engine)}</caption>
      <tbody>
        {report.cases.map(({ name, difference }) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            <td>{difference.toExponential(1)}</td>
            <td>{difference < TOLERANCE ? 'agrees' : 'differs'}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function EngineSettings(): ReactNode {
  const choice = useStudio((state) => state.experiment.engine);
  const [adapter, setAdapter] = useState<AdapterKind | null>(null);
  useEffect(() => void findAdapter().then(setAdapter), []);
  return (
    <>
      <p className="hint">Where neural methods train and sample. {adapter && ADAPTERS[adapter]}</p>
      {CHOICES.map(({ value, label }) => (
        <label className="check" key={value}>
          <input
            type="radio"
            name="engine"
            checked={choice === value}
            disabled={value === 'webgpu' && adapter === 'none'}
            onChange={() => edit({ engine: value })}
          />
          <span>{label}</span>
        </label>
      ))}
      {adapter && adapter !== 'none' && <KernelReport />}
    </>
  );
}

export function EngineMenu(): ReactNode {
  const label = useStudio(({ experiment, results }) => {
    const ran = experiment.engine === results?.experiment.engine && engineThatRan(results);
    return ran
      ? describeEngine(ran)
      : { auto: 'auto', wasm: 'WASM', webgpu: 'WebGPU' }[experiment.engine];
  });
  return (
    <Menu title="Engine" trigger={<button className="quiet engine">Engine: {label}</button>}>
      <EngineSettings />
    </Menu>
  );
}

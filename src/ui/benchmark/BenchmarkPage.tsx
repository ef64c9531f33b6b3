import type { ReactNode } from 'react';
import { CopyButton } from '../controls/CopyButton.tsx';
import { useAdapter } from '../header/use-adapter.ts';
import { leaveBenchmark } from '../state/navigation.ts';
import { CheckTable, RunTable, TimingTable } from './tables.tsx';
import { useDiagnosis, type Diagnosis } from './use-diagnosis.ts';

interface SectionProps {
  title: string;
  action: string;
  about: string;
  diagnosis: Diagnosis<unknown>;
  children: ReactNode;
}

function Section({
  title,
  action,
  about,
  diagnosis: { progress, problem, start, stop },
  children,
}: SectionProps): ReactNode {
  const busy = progress !== null;
  return (
    <section className="card stack" aria-label={title} aria-busy={busy}>
      <div className="toolbar">
        <h3>{title}</h3>
        <button className={busy ? undefined : 'primary'} onClick={busy ? stop : start}>
          {busy ? 'Stop' : action}
        </button>
      </div>
      <p className="lead">{about}</p>
      {busy && <progress value={progress} aria-label={`${title}: progress`} />}
      {children}
      {problem && (
        <p className="problem" role="alert">
          {problem}
        </p>
      )}
    </section>
  );
}

export default function BenchmarkPage(): ReactNode {
  const adapter = useAdapter();
  const speed = useDiagnosis('benchmarkKernels');
  const whole = useDiagnosis('timeWholeRuns');
  const accuracy = useDiagnosis('checkKernels');
  const machine = {
    browser: navigator.userAgent,
    adapter: adapter?.name ?? null,
    cores: navigator.hardwareConcurrency,
  };
  const report = JSON.stringify({
    ...machine,
    timings: speed.results.flat(),
    wholeRuns: whole.results,
    checks: accuracy.results,
  });
  return (
    <main className="page stack">
      <section className="verdict">
        <div>
          <h2>Measure this machine</h2>
          <p>
            Neural methods run on our own kernels, on WASM or WebGPU. {adapter?.sentence}{' '}
            {adapter?.name && `Its adapter is ${adapter.name}.`}
          </p>
        </div>
        <button onClick={leaveBenchmark}>Back to the studio</button>
      </section>
      <Section
        title="Speed"
        action="Run the benchmark"
        about="Our kernels beside stock TensorFlow.js ops, on the same work. Close other busy tabs first."
        diagnosis={speed}
      >
        {speed.results.map((timings) => (
          <TimingTable key={timings[0].engine} timings={timings} />
        ))}
      </Section>
      <Section
        title="Whole runs"
        action="Time whole runs"
        about="Four methods, each from nothing to a completed table of 200 rows, compiling included. Eager runs take one operation at a time."
        diagnosis={whole}
      >
        {whole.results.map((runs) => (
          <RunTable key={runs.engine.name} {...runs} />
        ))}
      </Section>
      <Section
        title="Accuracy"
        action="Check the kernels"
        about="Every kernel beside a plain version in 64-bit floats, and every gradient beside finite differences."
        diagnosis={accuracy}
      >
        {accuracy.results.map((check) => (
          <CheckTable key={check.engine.name} check={check} />
        ))}
      </Section>
      {speed.results.length + whole.results.length + accuracy.results.length > 0 && (
        <section className="card cluster">
          <input
            className="grow"
            aria-label="Result"
            readOnly
            value={report}
            onFocus={({ target }) => target.select()}
          />
          <CopyButton text={report}>Copy the result</CopyButton>
        </section>
      )}
    </main>
  );
}

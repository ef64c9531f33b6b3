import type { ReactNode } from 'react';
import { DataStep } from './DataStep.tsx';
import { MaskStep } from './MaskStep.tsx';
import { MethodsStep } from './MethodsStep.tsx';
import { RunBar } from './RunBar.tsx';

function Step({
  number,
  title,
  children,
}: {
  number: number;
  title: string;
  children: ReactNode;
}): ReactNode {
  return (
    <section className={`step step-${number} stack`} aria-label={title}>
      <h2>
        <span className="step-number">{number}</span>
        {title}
      </h2>
      {children}
    </section>
  );
}

export function Setup(): ReactNode {
  return (
    <aside className="setup" aria-label="Experiment">
      <div className="steps">
        <Step number={1} title="Data">
          <DataStep />
        </Step>
        <Step number={2} title="Mask">
          <MaskStep />
        </Step>
        <Step number={3} title="Methods">
          <MethodsStep />
        </Step>
      </div>
      <RunBar />
    </aside>
  );
}

import type { ReactNode } from 'react';

/** Options that stay out of the way until they are wanted. */
export function Fold({ title, children }: { title: ReactNode; children: ReactNode }): ReactNode {
  return (
    <details className="fold">
      <summary>{title}</summary>
      <div className="stack">{children}</div>
    </details>
  );
}

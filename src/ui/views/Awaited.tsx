import type { ReactNode } from 'react';

interface Props<Value> {
  answer: Value | string | null;
  waiting: string;
  /** How much of the work is done. */
  share?: number;
  children: (value: Value) => ReactNode;
}

/** Shows a worker's answer, or that it is on its way, or why there is none. */
export function Awaited<Value>({ answer, waiting, share, children }: Props<Value>): ReactNode {
  if (answer !== null && typeof answer !== 'string') return children(answer);
  return (
    <p className="placeholder" role="status">
      {answer === null && share !== undefined && <progress value={share} aria-label={waiting} />}
      {typeof answer === 'string' ? answer : waiting}
    </p>
  );
}

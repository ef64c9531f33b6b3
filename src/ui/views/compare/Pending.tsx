import type { ReactNode } from 'react';
import { formatRoughSeconds } from '../../../common/format.ts';
import type { Outcome } from '../../../experiment/outcome.ts';
import { LiveLoss } from './LiveLoss.tsx';

/** Stands where a picture will be, or would have been. */
export function Pending({ outcome }: { outcome: Outcome }): ReactNode {
  const { id, stage, progress, secondsLeft, error, losses } = outcome;
  if (error) {
    return (
      <div className="placeholder failed" role="alert">
        <strong>{id} failed.</strong> {error}
      </div>
    );
  }
  if (stage !== 'imputing')
    return (
      <div className="placeholder">{stage === 'stopped' ? 'Stopped' : 'Waiting its turn'}</div>
    );
  return (
    <div className="placeholder">
      {losses && <LiveLoss curve={losses} />}
      <progress value={progress} aria-label={`Progress of ${id}`} />
      {secondsLeft === null ? 'Starting…' : `About ${formatRoughSeconds(secondsLeft)} left`}
    </div>
  );
}

import type { ReactNode } from 'react';
import { formatScore } from '../../../common/format.ts';
import { extent } from '../../../math/statistics.ts';
import type { LossCurve } from '../../../nn/train.ts';
import { seriesColour } from '../../plots/chart.ts';
import { usePalette } from '../../plots/palette.ts';

/** The losses so far, each on its own scale. Bare SVG, since it is redrawn ten times a second. */
export function LiveLoss({ curve: { names, points } }: { curve: LossCurve }): ReactNode {
  const palette = usePalette();
  // The untrained start would flatten the rest.
  const shown = points.length > 4 ? points.slice(1) : points;
  const path = (k: number): string => {
    const [low, high] = extent(shown.map(({ losses }) => losses[k]));
    return shown
      .map(
        ({ losses }, i) =>
          `${(100 * i) / Math.max(1, shown.length - 1)},${(100 * (high - losses[k])) / (high - low || 1)}`,
      )
      .join(' ');
  };
  return (
    <div className="live-loss">
      <svg
        viewBox="0 -4 100 108"
        preserveAspectRatio="none"
        role="img"
        aria-label="Training loss so far"
      >
        {names.map((name, k) => (
          <polyline key={name} points={path(k)} stroke={seriesColour(palette, k)} />
        ))}
      </svg>
      {names.map((name, k) => (
        <span key={name} style={{ color: seriesColour(palette, k) }}>
          {name} {formatScore(points.at(-1)?.losses[k])}
        </span>
      ))}
    </div>
  );
}

import { useCallback, type ReactNode } from 'react';
import type { Draw } from './chart.ts';
import { usePalette } from './palette.ts';
import { Plot } from './Plot.tsx';

interface Props {
  title: string;
  /** Beside the title. */
  aside?: ReactNode;
  draw: Draw;
  height?: number;
  onPick?: (datum: number) => void;
  /** Controls and captions, below the plot. */
  children?: ReactNode;
}

export function ChartCard({
  title,
  aside,
  draw,
  height = 300,
  onPick,
  children,
}: Props): ReactNode {
  const palette = usePalette();
  const figure = useCallback(() => draw(palette), [draw, palette]);
  return (
    <figure className="card stack chart">
      <div className="toolbar">
        <h3>{title}</h3>
        {aside}
      </div>
      <Plot figure={figure} label={title} height={height} onPick={onPick} />
      {children}
    </figure>
  );
}

import { useRef, useState, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import type { Point } from '../plots/chart.ts';

/** A stroke leaves a mark each time it has moved this far, on the scale from 0 to 100. */
const SPACING = 3;
const KEYS: Record<string, Point> = {
  ArrowLeft: [-4, 0],
  ArrowRight: [4, 0],
  ArrowUp: [0, 4],
  ArrowDown: [0, -4],
};

interface Props {
  label: string;
  /** The brush's radius. */
  reach: number;
  onMark: (point: Point) => void;
  /** Drawn on scales from 0 to 100, rightwards and upwards. */
  children: ReactNode;
}

export function PadDots({ points, className }: { points: Point[]; className: string }): ReactNode {
  return (
    <path
      className={className}
      d={points.map(([x, y]) => `M${x.toFixed(1)} ${y.toFixed(1)}h0`).join('')}
    />
  );
}

/** A square to paint on, with a pointer or with the arrow keys and the space bar. */
export function Pad({ label, reach, onMark, children }: Props): ReactNode {
  const [cursor, setCursor] = useState<Point>([50, 50]);
  const lastMark = useRef<Point | null>(null);
  const follow = ({
    currentTarget,
    clientX,
    clientY,
    buttons,
    type,
    pointerId,
  }: PointerEvent<SVGSVGElement>): void => {
    const { left, bottom, width } = currentTarget.getBoundingClientRect();
    const [x, y] = [clientX - left, bottom - clientY].map((pixels) =>
      Math.round(Math.max(0, Math.min(100, (108 * pixels) / width - 4))),
    );
    setCursor([x, y]);
    if (type === 'pointerdown') currentTarget.setPointerCapture(pointerId);
    const last = type === 'pointerdown' ? null : lastMark.current;
    if (buttons !== 1 || (last && Math.hypot(x - last[0], y - last[1]) < SPACING)) return;
    onMark((lastMark.current = [x, y]));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.currentTarget.closest('fieldset:disabled')) return;
    const move = KEYS[event.key];
    if (!move && event.key !== ' ') return;
    event.preventDefault();
    if (move)
      setCursor(
        [0, 1].map((k) => Math.max(0, Math.min(100, cursor[k] + move[k]))) as [number, number],
      );
    else onMark(cursor);
  };
  return (
    <svg
      className="pad"
      viewBox="-4 -4 108 108"
      tabIndex={0}
      role="application"
      aria-label={`${label}. Drag, or use the arrow keys and the space bar.`}
      onPointerDown={follow}
      onPointerMove={follow}
      onKeyDown={onKeyDown}
    >
      <g transform="matrix(1 0 0 -1 0 100)">
        {children}
        <circle className="cursor" cx={cursor[0]} cy={cursor[1]} r={reach} />
      </g>
    </svg>
  );
}

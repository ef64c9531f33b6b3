// Time runs along x as plain numbers, with dates only in the labels.
import type { Data, Layout, LayoutAxis } from 'plotly.js';
import { range } from '../../math/arrays.ts';
import { runsOf } from '../../math/interpolation.ts';
import { dots, lines, type Point } from './chart.ts';
import type { Palette } from './palette.ts';

const DAY_MS = 86_400_000;
/** In days: from a second to four weeks. Longer steps are counted in months. */
const STEPS = [
  1 / 86_400,
  1 / 8640,
  1 / 1440,
  1 / 144,
  1 / 48,
  1 / 24,
  1 / 8,
  1 / 4,
  1 / 2,
  1,
  2,
  7,
  14,
];
const MONTHS = [1, 2, 3, 6, 12, 24, 60, 120, 600, 1200, 12_000];

function dateTicks(
  [from, to]: [number, number],
  most: number,
): { tickvals: number[]; ticktext: string[] } {
  const stamp = (day: number): string =>
    new Date(Math.round(day * DAY_MS)).toISOString().replace('T', ' ');
  const step = STEPS.find((each) => (to - from) / each <= most);
  if (step) {
    const tickvals = range(most + 1)
      .map((k) => (Math.ceil(from / step) + k) * step)
      .filter((day) => day <= to);
    return {
      tickvals,
      ticktext: tickvals.map((day) =>
        stamp(day).slice(...(step >= 1 ? [0, 10] : step >= 1 / 1440 ? [5, 16] : [11, 19])),
      ),
    };
  }
  const months = MONTHS.find((each) => (to - from) / (30.4 * each) <= most) ?? 12_000;
  const first = Math.floor(from / 30.44 / months);
  const tickvals = range(most + 3)
    .map((k) => Date.UTC(1970, (first + k) * months) / DAY_MS)
    .filter((day) => day >= from && day <= to);
  return { tickvals, ticktext: tickvals.map((day) => stamp(day).slice(0, months >= 12 ? 4 : 7)) };
}

export function timeAxis(
  isDated: boolean,
  span: [number, number],
  width = 420,
): Partial<LayoutAxis> {
  const most = Math.max(2, Math.floor(width / 95));
  return {
    range: [...span],
    tickangle: 0,
    ...(isDated ? { ...dateTicks(span, most), meta: 'dates' } : { nticks: most + 2 }),
  };
}

/** Shades each run of gaps, out to halfway to its neighbours. */
export function gapShading(
  palette: Palette,
  times: ArrayLike<number>,
  isGap: (step: number) => boolean,
): NonNullable<Layout['shapes']> {
  const edge = (step: number): number =>
    (times[Math.max(0, step - 1)] + times[Math.min(times.length - 1, step)]) / 2;
  const path = runsOf(times.length, isGap)
    .map(([start, end]) => `M${edge(start)},0H${edge(end)}V1H${edge(start)}Z`)
    .join('');
  return path
    ? [
        {
          type: 'path',
          path,
          yref: 'paper',
          layer: 'below',
          fillcolor: palette.observed,
          opacity: 0.16,
          line: { width: 0 },
        },
      ]
    : [];
}

/** The observed values as a line with dots, broken at the gaps. */
export function observedLine(
  palette: Palette,
  times: ArrayLike<number>,
  values: ArrayLike<number>,
): Data {
  const paths = runsOf(times.length, (step) => !Number.isNaN(values[step])).map(([start, end]) =>
    range(end - start).map((k): Point => [times[start + k], values[start + k]]),
  );
  return lines(
    paths,
    { color: palette.observed, width: 1.5 },
    { mode: 'lines+markers', marker: { size: times.length > 250 ? 2 : 4 }, hoverinfo: 'y' },
  );
}

export function hiddenValues(palette: Palette, points: Point[]): Data {
  return dots(
    points,
    {
      color: palette.ink,
      symbol: 'circle-open',
      size: points.length > 120 ? 3 : 5,
      line: { width: 1 },
    },
    { hoverinfo: 'y' },
  );
}

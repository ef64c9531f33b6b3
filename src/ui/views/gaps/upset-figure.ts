import type { Data } from 'plotly.js';
import type { GapPatterns } from '../../../analysis/gap-patterns.ts';
import { range } from '../../../math/arrays.ts';
import type { Palette } from '../../plots/palette.ts';
import { axis, baseLayout, plainLabel, type Figure } from '../../plots/plotly.ts';

const BARS_HEIGHT = 130;
const ROW_HEIGHT = 18;

export function upsetHeight(columnCount: number): number {
  return BARS_HEIGHT + ROW_HEIGHT * Math.max(3, columnCount);
}

/** An UpSet plot: a bar for each pattern, above dots that mark the columns it lacks. */
export function upsetFigure(
  patterns: GapPatterns['commonest'],
  columns: { index: number; name: string }[],
  palette: Palette,
): Figure {
  const x = range(patterns.length);
  const y = range(columns.length);
  const dots = { type: 'scatter', yaxis: 'y2', hoverinfo: 'skip' } as const;
  const lacking = patterns.map(({ missing }, k): Data => {
    const rows = y.filter((row) => missing.includes(columns[row].index));
    return {
      ...dots,
      mode: 'lines+markers',
      x: rows.map(() => k),
      y: rows,
      marker: { size: 9 },
      line: { color: palette.imputed, width: 1.5 },
    };
  });
  const split = 1 - BARS_HEIGHT / upsetHeight(columns.length);
  return {
    data: [
      {
        type: 'bar',
        x,
        y: patterns.map(({ rows }) => rows),
        width: Math.min(0.66, 0.1 * patterns.length),
        marker: {
          color: patterns.map(({ missing }) =>
            missing.length > 0 ? palette.imputed : palette.observed,
          ),
        },
        text: patterns.map(({ rows }) => `${rows}`),
        textposition: 'outside',
        constraintext: 'none',
        textangle: 0,
        cliponaxis: false,
        hoverinfo: 'skip',
      },
      {
        ...dots,
        mode: 'markers',
        x: x.flatMap((k) => y.map(() => k)),
        y: x.flatMap(() => y),
        marker: { size: 9, color: palette.observed, opacity: 0.22 },
      },
      ...lacking,
    ],
    layout: {
      ...baseLayout(palette),
      margin: { l: 60, r: 6, t: 18, b: 4 },
      xaxis: axis(palette, { visible: false, range: [-0.6, patterns.length - 0.4] }),
      yaxis: axis(palette, {
        domain: [split + 0.02, 1],
        nticks: 4,
        title: { text: 'Rows', standoff: 6 },
      }),
      yaxis2: axis(palette, {
        domain: [0, split],
        range: [columns.length - 0.5, -0.5],
        tickvals: y,
        ticktext: columns.map(({ name }) => `${plainLabel(name, 18)}  `),
        showgrid: false,
        automargin: true,
      }),
    },
  };
}

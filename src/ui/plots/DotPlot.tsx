import type { Data } from 'plotly.js';
import { useCallback, type ReactNode } from 'react';
import { formatScore } from '../../common/format.ts';
import { colourOf, isYardstick, usePalette, type Palette } from './palette.ts';
import { Plot } from './Plot.tsx';
import { axis, baseLayout, plainLabel, type Figure } from './plotly.ts';

export interface Dot {
  id: string;
  value: number | null;
  margin?: number | null;
}

const ROW_HEIGHT = 30;

function dotFigure(dots: Dot[], fromZero: boolean, zeroline: boolean, palette: Palette): Figure {
  const data = dots.flatMap(({ id, value, margin }, row): Data[] => {
    if (value === null) return [];
    const color = colourOf(id, palette);
    const marker = {
      color,
      size: 9,
      symbol: isYardstick(id) ? 'circle-open' : 'circle',
      line: { color, width: 1.5 },
    };
    const text = `${plainLabel(id)}: ${formatScore(value)}${margin ? ` ± ${formatScore(margin)}` : ''}`;
    const dot: Data = {
      type: 'scatter',
      mode: 'markers',
      x: [value],
      y: [row],
      marker,
      text,
      hoverinfo: 'text',
      cliponaxis: false,
    };
    const ends = fromZero ? [0, value] : [value - (margin ?? 0), value + (margin ?? 0)];
    const line = { color, width: fromZero ? 1 : 3 };
    return [
      {
        type: 'scatter',
        mode: 'lines',
        x: ends,
        y: [row, row],
        line,
        opacity: 0.55,
        hoverinfo: 'skip',
      },
      dot,
    ];
  });
  return {
    data,
    rows: () => [
      ['Method', 'Value', '±'],
      ...dots.map(({ id, value, margin }) => [id, formatScore(value), formatScore(margin)]),
    ],
    layout: {
      ...baseLayout(palette),
      margin: { l: 70, r: 10, t: 0, b: 22 },
      xaxis: axis(palette, {
        rangemode: fromZero ? 'tozero' : 'normal',
        nticks: 7,
        zeroline,
        zerolinecolor: palette.muted,
        showticklabels: data.length > 0,
      }),
      yaxis: axis(palette, {
        range: [dots.length - 0.5, -0.5],
        tickvals: dots.map((_, row) => row),
        ticktext: dots.map(({ id }) => `${plainLabel(id, 20)}    `),
        tickfont: { size: palette.textSize + 1, color: palette.ink },
        showgrid: false,
        automargin: true,
      }),
    },
  };
}

/** One row for each contestant: a dot with its interval, or on a stem from zero. */
export function DotPlot({
  dots,
  label,
  fromZero = false,
  markZero = false,
}: {
  dots: Dot[];
  label: string;
  fromZero?: boolean;
  markZero?: boolean;
}): ReactNode {
  const palette = usePalette();
  // As text, so that progress reports which change no number redraw nothing.
  const content = JSON.stringify(dots);
  const figure = useCallback(
    () => dotFigure(JSON.parse(content), fromZero, markZero, palette),
    [content, fromZero, markZero, palette],
  );
  return <Plot figure={figure} label={label} height={dots.length * ROW_HEIGHT + 26} />;
}

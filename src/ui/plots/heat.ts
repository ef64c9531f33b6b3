// Heat maps, as an image under a plot's axes. The Plotly bundle that we load has none of its own.
import type { Layout } from 'plotly.js';
import { formatScore } from '../../common/format.ts';
import { range } from '../../math/arrays.ts';
import { chart, type Draw, type Point } from './chart.ts';
import type { Palette } from './palette.ts';
import { plainLabel, type Figure } from './plotly.ts';

const PIXELS = 600;
const MOST_LABELS = 16;

export interface Heat {
  /** From 0 to 1, row by row, starting at `from`. */
  values: ArrayLike<number>;
  columns: number;
  colour: string;
  /** Two opposite corners. `from` is at the top left of the plot, unless `upwards`. */
  from: Point;
  to: Point;
  upwards?: boolean;
}

export function heatImage({
  values,
  columns,
  colour,
  from,
  to,
  upwards,
}: Heat): NonNullable<Layout['images']>[number] {
  const rows = values.length / columns;
  const [width, height] = [columns, rows].map((count) => Math.ceil(PIXELS / count));
  const canvas = Object.assign(document.createElement('canvas'), {
    width: width * columns,
    height: height * rows,
  });
  const pen = canvas.getContext('2d', { willReadFrequently: true });
  for (let cell = 0; pen && cell < values.length; cell++) {
    const row = Math.floor(cell / columns);
    Object.assign(pen, { fillStyle: colour, globalAlpha: Math.min(1, Math.max(0, values[cell])) });
    pen.fillRect(
      (cell % columns) * width,
      (upwards ? rows - 1 - row : row) * height,
      width,
      height,
    );
  }
  return {
    source: canvas.toDataURL(),
    xref: 'x',
    yref: 'y',
    x: from[0],
    y: upwards ? to[1] : from[1],
    sizex: to[0] - from[0],
    sizey: to[1] - from[1],
    sizing: 'stretch',
    layer: 'below',
  };
}

export interface MatrixPicture {
  values: ArrayLike<number>;
  columns: string[];
  rows: string[];
  axes: [string, string];
  colour: (palette: Palette) => string;
  over?: (palette: Palette) => Figure['data'];
}

/** A labelled matrix. Cell (i, j) is centred on the point (j, i). */
export function matrixFigure({ values, columns, rows, axes, colour, over }: MatrixPicture): Draw {
  const ticks = (names: string[]): object => {
    const tickvals = range(names.length).filter(
      (k) => k % Math.ceil(names.length / MOST_LABELS) === 0,
    );
    return {
      tickvals,
      ticktext: tickvals.map((k) => plainLabel(names[k], 12)),
      showgrid: false,
      showline: true,
      mirror: true,
    };
  };
  const to: Point = [columns.length - 0.5, rows.length - 0.5];
  const table = (): string[][] => [
    [axes[1] || 'Row', ...columns],
    ...rows.map((name, i) => [
      name,
      ...columns.map((_, j) => formatScore(values[i * columns.length + j], 2)),
    ]),
  ];
  return (palette) => ({
    rows: table,
    ...chart(palette, axes, over?.(palette) ?? [], {
      images: [
        heatImage({
          values,
          columns: columns.length,
          colour: colour(palette),
          from: [-0.5, -0.5],
          to,
        }),
      ],
      xaxis: { ...ticks(columns), range: [-0.5, to[0]], linecolor: palette.grid },
      yaxis: { ...ticks(rows), range: [to[1], -0.5], linecolor: palette.grid },
    }),
  });
}

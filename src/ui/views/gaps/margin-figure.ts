import type { Data } from 'plotly.js';
import type { Dataset } from '../../../table/dataset.ts';
import { plotPosition, jitter } from '../../plots/column-axis.ts';
import type { Palette } from '../../plots/palette.ts';
import { axis, baseLayout, type Figure } from '../../plots/plotly.ts';
import { MARGIN, sharedAxes, type Scene } from '../../plots/scatter-figure.ts';

/** The share of each axis that its margin takes. */
const BAND = 0.11;

/** A scatter in which a row that lacks one value stands in the margin, at the value that it has. */
export function marginFigure(
  dataset: Dataset,
  { pair, observed, imputed }: Pick<Scene, 'pair' | 'observed' | 'imputed'>,
  palette: Palette,
): Figure {
  const axes = sharedAxes(dataset, pair, []);
  const bands = axes.map(({ range: [low, high] }) => ({
    from: low - BAND * (high - low),
    to: low,
  }));
  const position = (row: number, k: number): number => {
    const column = dataset.table.columns[pair[k]];
    const { from, to } = bands[k];
    if (column.missing[row]) return (from + to) / 2 + 0.6 * (to - from) * jitter(row, k);
    return plotPosition(column, column.values[row], row, k);
  };
  const trace = (name: string, rows: number[], marker: object): Data => {
    const [x, y] = [0, 1].map((k) => rows.map((row) => position(row, k)));
    return {
      type: 'scatter',
      mode: 'markers',
      name,
      x,
      y,
      marker,
      text: rows.map((row) => `Row ${row + 1}`),
      hoverinfo: 'text',
    };
  };
  const shade = {
    type: 'rect',
    layer: 'below',
    fillcolor: palette.imputed,
    opacity: 0.08,
    line: { width: 0 },
  } as const;
  const [xaxis, yaxis] = axes.map((own, k) =>
    axis(palette, { ...own, range: [bands[k].from, own.range[1]], automargin: true }),
  );
  return {
    data: [
      trace('both observed', observed, { color: palette.observed, size: 5, opacity: 0.6 }),
      trace('one or both missing', imputed, {
        color: palette.imputed,
        size: 6,
        opacity: 0.75,
        symbol: 'diamond',
      }),
    ],
    layout: {
      ...baseLayout(palette),
      margin: MARGIN,
      xaxis,
      yaxis,
      shapes: [
        { ...shade, yref: 'paper', x0: bands[0].from, x1: bands[0].to, y0: 0, y1: 1 },
        { ...shade, xref: 'paper', y0: bands[1].from, y1: bands[1].to, x0: 0, x1: 1 },
      ],
    },
  };
}

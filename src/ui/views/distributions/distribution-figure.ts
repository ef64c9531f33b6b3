import type { Data } from 'plotly.js';
import { TRUTH } from '../../../experiment/outcome.ts';
import type { ColumnSource } from '../../../table/dataset.ts';
import { observedValues, type Column, type Fills } from '../../../table/table.ts';
import { columnAxis } from '../../plots/column-axis.ts';
import { colourOf, type Palette } from '../../plots/palette.ts';
import { axis, baseLayout, plainLabel, type Figure } from '../../plots/plotly.ts';
import { makeBins, shares } from './bins.ts';

/** A spike, such as the mean's, may leave the plot at this multiple of the observed peak. */
const HEADROOM = 2.2;

export interface Series {
  id: string;
  draws: Fills[];
}

export function distributionFigure(
  { column, source, index }: { column: Column; source: ColumnSource; index: number },
  series: Series[],
  palette: Palette,
): Figure {
  const fills = series.map(({ draws }) => draws.map((draw) => draw[index]));
  const bins = makeBins(column, fills.flat());
  const { centres: x, width, labels } = bins;
  const observed = shares(bins, [observedValues(column)]);
  const imputed = fills.map((lists) => shares(bins, lists));
  const hover = (name: string, y: number[]): object => ({
    name: plainLabel(name),
    hovertext: y.map((share) => `${plainLabel(name)}: ${(100 * share).toFixed(1)}%`),
    hoverinfo: 'text',
  });

  const traces = series.map(({ id }, i): Data => {
    const color = colourOf(id, palette);
    const common = { y: imputed[i], ...hover(id, imputed[i]) };
    if (!labels && x.length > 1) {
      const line = {
        color,
        width: id === TRUTH ? 1.5 : 2,
        dash: id === TRUTH ? 'dot' : 'solid',
      } as const;
      return { ...common, type: 'scatter', mode: 'lines', x, line };
    }
    const offset = (0.6 * (i + 0.5)) / series.length - 0.3;
    const marker = { color, size: 8, symbol: id === TRUTH ? 'circle-open' : 'circle' };
    return {
      ...common,
      type: 'scatter',
      mode: 'markers',
      x: x.map((c) => c + offset * width),
      marker,
    };
  });
  const bars = {
    x,
    y: observed,
    width: width * (labels ? 0.8 : 0.94),
    marker: { color: palette.observed, opacity: 0.4 },
  };
  const peak = Math.max(...observed, ...imputed.flat());
  const top = labels ? peak : Math.min(peak, HEADROOM * Math.max(...observed));
  const span: [number, number] = [x[0] - width / 2, x[x.length - 1] + width / 2];
  return {
    data: [{ type: 'bar', ...bars, ...hover('observed', observed) }, ...traces],
    layout: {
      ...baseLayout(palette),
      margin: { l: 38, r: 6, t: 4, b: 24 },
      xaxis: axis(palette, {
        ...columnAxis({ ...column, levels: labels ?? [] }, source, span),
        showgrid: false,
        automargin: true,
      }),
      yaxis: axis(palette, { range: [-0.03 * top, top * 1.08], tickformat: '.0%', nticks: 5 }),
    },
  };
}

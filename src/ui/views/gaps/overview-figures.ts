import { percent } from '../../../common/words.ts';
import { range } from '../../../math/arrays.ts';
import { gapCount, type Table } from '../../../table/table.ts';
import { gapImage } from '../../plots/gap-image.ts';
import type { Palette } from '../../plots/palette.ts';
import { axis, baseLayout, plainLabel, type Figure } from '../../plots/plotly.ts';

export const MAP_BANDS = 360;
const MOST_LABELS = 40;

/** The columns that have gaps, from most to fewest. */
export function columnsByGaps({ columns }: Table): { index: number; name: string; gaps: number }[] {
  return columns
    .map((column, index) => ({ index, name: column.name, gaps: gapCount(column) }))
    .filter(({ gaps }) => gaps > 0)
    .sort((a, b) => b.gaps - a.gaps);
}

export function countsFigure(
  columns: ReturnType<typeof columnsByGaps>,
  rowCount: number,
  palette: Palette,
): Figure {
  const y = range(columns.length);
  return {
    data: [
      {
        type: 'bar',
        orientation: 'h',
        x: columns.map(({ gaps }) => gaps),
        y,
        width: Math.min(0.66, 0.07 * Math.max(5, columns.length)),
        marker: { color: palette.imputed },
        text: columns.map(
          ({ gaps }) => `${gaps.toLocaleString('en-US')} (${percent(gaps / rowCount, 1)})`,
        ),
        textposition: 'outside',
        constraintext: 'none',
        cliponaxis: false,
        hoverinfo: 'skip',
      },
    ],
    layout: {
      ...baseLayout(palette),
      margin: { l: 60, r: 86, t: 0, b: 22 },
      xaxis: axis(palette, {
        nticks: 6,
        tickformat: columns[0].gaps > 5 ? ',' : 'd',
        ...(columns[0].gaps <= 5 && { dtick: 1 }),
      }),
      yaxis: axis(palette, {
        range: [columns.length - 0.5, -0.5],
        tickvals: y,
        ticktext: columns.map(({ name }) => `${plainLabel(name, 18)}  `),
        showgrid: false,
        automargin: true,
      }),
    },
  };
}

export function mapFigure(table: Table, palette: Palette, width: number): Figure {
  const { rowCount, columns } = table;
  const stride = Math.ceil(columns.length / Math.min(MOST_LABELS, width / 16));
  const tickvals = range(columns.length).filter((j) => j % stride === 0);
  const source = gapImage(table, palette, { width: 1200, height: 2 * MAP_BANDS, bands: MAP_BANDS });
  const place = {
    xref: 'x',
    yref: 'y',
    x: -0.5,
    y: 0.5,
    sizex: columns.length,
    sizey: rowCount,
  } as const;
  return {
    data: [],
    layout: {
      ...baseLayout(palette),
      margin: { l: 50, r: 30, t: 4, b: 24 },
      images: [{ ...place, source, sizing: 'stretch' }],
      xaxis: axis(palette, {
        range: [-0.5, columns.length - 0.5],
        tickvals,
        ticktext: tickvals.map((j) => plainLabel(columns[j].name, 14)),
        showgrid: false,
        automargin: true,
      }),
      yaxis: axis(palette, {
        range: [rowCount + 0.5, 0.5],
        showgrid: false,
        title: { text: 'Row', standoff: 6 },
        automargin: true,
      }),
    },
  };
}

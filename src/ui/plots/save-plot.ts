import { saveFile } from '../save-file.ts';
import { plainLabel, withPlotly, type Figure } from './plotly.ts';

const TITLE_HEIGHT = 40;
const LEGEND_WIDTH = 130;
const LEAST_WIDTH = 480;

interface Export {
  format: 'svg' | 'png';
  title: string;
  width: number;
  height: number;
}

/** Away from the page a plot needs its own title, and a legend for the traces that have names. */
export async function savePlot(
  { data, layout }: Figure,
  { format, title, width, height }: Export,
): Promise<void> {
  const traces = data.map((trace) => ({ ...trace, showlegend: 'name' in trace }));
  const showlegend = traces.some((trace) => trace.showlegend);
  const margin = { ...layout.margin, t: (layout.margin?.t ?? 0) + TITLE_HEIGHT };
  const framed = {
    ...layout,
    margin,
    showlegend,
    title: {
      text: plainLabel(title, 80),
      font: { size: 13 },
      y: 1,
      yanchor: 'top' as const,
      pad: { t: 12 },
    },
  };
  const zoom = Math.max(1, LEAST_WIDTH / width);
  const size = {
    width: zoom * width + (showlegend ? LEGEND_WIDTH : 0),
    height: zoom * height + TITLE_HEIGHT,
  };
  const url = await withPlotly((plotly) =>
    plotly.toImage(
      { data: traces, layout: framed },
      { ...size, format, scale: format === 'png' ? 3 : 1 },
    ),
  );
  const name = title
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .slice(0, 80);
  saveFile(`${name}.${format}`, await (await fetch(url)).blob());
}

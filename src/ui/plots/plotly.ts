import type { Data, Layout, LayoutAxis } from 'plotly.js';
import { nextTurn } from '../../common/turns.ts';
import type { Palette } from './palette.ts';

export interface Figure {
  data: Data[];
  layout: Partial<Layout>;
  /** Its numbers under their headings, where its traces alone would not tell them. */
  rows?: () => string[][];
}

type Plotly = (typeof import('plotly.js-basic-dist-min'))['default'];

export async function loadPlotly(): Promise<Plotly> {
  return (await import('plotly.js-basic-dist-min')).default;
}

const PATIENCE_MS = 1500;

function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

let queue: Promise<unknown> = Promise.resolve();

/** Gives each drawing its own turn of the event loop, so that many plots never freeze the page. */
export function withPlotly<T>(draw: (plotly: Plotly) => Promise<T> | T): Promise<T> {
  const turn = queue.then(async () => {
    await nextTurn();
    return draw(await loadPlotly());
  });
  queue = turn.catch(() => {});
  return turn;
}

/** Resolves once no drawing has been asked for during a few frames, or after a second or two. */
export async function plotsDrawn(): Promise<void> {
  const deadline = performance.now() + PATIENCE_MS;
  for (let seen; seen !== queue && performance.now() < deadline;) {
    seen = queue;
    await Promise.race([queue, pause(PATIENCE_MS)]);
    await pause(80);
  }
}

/** Plotly reads tags in labels. Users' text must stay text. */
export function plainLabel(text: string, limit = 24): string {
  const short = text.length > limit ? `${text.slice(0, limit - 1)}…` : text;
  return short.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

export function axis(palette: Palette, settings: Partial<LayoutAxis> = {}): Partial<LayoutAxis> {
  return { gridcolor: palette.grid, zeroline: false, fixedrange: true, ...settings };
}

export function baseLayout(palette: Palette): Partial<Layout> {
  return {
    font: {
      family: "'Inter Variable', system-ui, sans-serif",
      size: palette.textSize,
      color: palette.muted,
    },
    paper_bgcolor: palette.surface,
    plot_bgcolor: palette.surface,
    showlegend: false,
    dragmode: false,
    hovermode: 'closest',
    hoverlabel: {
      bgcolor: palette.surface,
      bordercolor: palette.muted,
      font: { color: palette.ink },
    },
  };
}

// Putting windows back together without seams.
import { chunked, range } from '../../math/arrays.ts';
import type { Random } from '../../math/random.ts';
import { quantileOfDraws } from '../../math/statistics.ts';
import type { ImputeContext } from '../imputer.ts';
import { POINT_NOTICE } from '../neural/options.ts';
import { partOf, within, type Stage } from '../neural/session.ts';
import type { Stretch } from './series.ts';
import type { WindowBatch, Windows } from './windows.ts';

const CELLS_PER_CHUNK = 6000;
const DRAWS_IN_A_POINT = 10;

/** Gives a value for every cell of the batch, in its layout. */
export type WindowFiller = (
  batch: WindowBatch,
  random: Random,
  windows: Stretch[],
) => Promise<Float32Array>;
export type SeriesDrawer = (
  random: Random,
  onProgress: (share: number) => void,
) => Promise<Float64Array[]>;

interface Tile extends Stretch {
  /** The steps that it answers for. */
  from: number;
  to: number;
  isOdd: boolean;
}

/** Windows that overlap by twice the margin. */
function tiles({ series, size }: Windows, margin: number): Tile[] {
  const stride = size - 2 * margin;
  return series.cases.flatMap(({ start, length }) => {
    const count = Math.max(1, Math.ceil((length - 2 * margin) / stride));
    const edge = (k: number): number =>
      start + (k === 0 ? 0 : k === count ? length : margin + k * stride);
    return range(count).map((k) => ({
      start: start + Math.max(0, Math.min(k * stride, length - size)),
      length: Math.min(length, size),
      from: edge(k),
      to: edge(k + 1),
      isOdd: k % 2 === 1,
    }));
  });
}

function wants({ series }: Windows, from: number, to: number): boolean {
  return series.channels.some(({ wanted }) => wanted.subarray(from, to).includes(1));
}

function usualChunk({ series, size }: Windows): number {
  return Math.ceil(CELLS_PER_CHUNK / (size * series.channels.length));
}

/**
 * For a generative model. Every other window is drawn first. Those between are then drawn given
 * their neighbours' draws, so the joins are smooth and no spread is averaged away.
 */
export function inTwoPasses(
  { asked: windows }: Windows,
  fill: WindowFiller,
  chunk = usualChunk(windows),
): SeriesDrawer {
  const { series, size } = windows;
  const needed = tiles(windows, Math.round(size / 6)).filter(({ from, to }) =>
    wants(windows, from, to),
  );
  const chunks = [false, true].flatMap((odd) =>
    chunked(
      needed.filter(({ isOdd }) => isOdd === odd),
      chunk,
    ),
  );
  return async (random, onProgress) => {
    const drawn = series.channels.map(({ values }) => values.slice());
    for (const [c, some] of chunks.entries()) {
      const output = await fill(windows.batch(some, drawn), random, some);
      const filled = windows.restored?.(output, some) ?? output;
      some.forEach(({ start, from, to }, b) =>
        drawn.forEach((values, n) => {
          for (let step = from; step < to; step++)
            if (Number.isNaN(values[step]))
              values[step] = filled[(b * drawn.length + n) * size + step - start];
        }),
      );
      onProgress((c + 1) / chunks.length);
    }
    return drawn;
  };
}

/** For a model that predicts. Windows overlap by half, and each fades out towards its edges. */
export function crossFaded(
  { asked: windows }: Windows,
  fill: WindowFiller,
  chunk = usualChunk(windows),
): SeriesDrawer {
  const { series, size } = windows;
  const chunks = chunked(
    tiles(windows, size >> 2).filter(({ start, length }) => wants(windows, start, start + length)),
    chunk,
  );
  return async (random, onProgress) => {
    const totals = series.channels.map(() => new Float64Array(series.times.length));
    const weights = new Float64Array(series.times.length);
    for (const [c, some] of chunks.entries()) {
      const filled = await fill(windows.batch(some), random, some);
      some.forEach(({ start, length }, b) => {
        for (let k = 0; k < length; k++) {
          const weight = Math.min(k + 0.5, length - k - 0.5) ** 2;
          weights[start + k] += weight;
          totals.forEach(
            (values, n) =>
              (values[start + k] += weight * filled[(b * totals.length + n) * size + k]),
          );
        }
      });
      onProgress((c + 1) / chunks.length);
    }
    return totals.map((values) => values.map((total, step) => total / weights[step]));
  };
}

/** The run's draws or, for a point fill, the median of some passes. */
export async function drawSeries(
  { draws, random, progress, notice }: ImputeContext,
  {
    stage,
    fills,
    passes = DRAWS_IN_A_POINT,
  }: { stage: Stage; fills: 'draws' | 'point'; passes?: number },
  drawer: SeriesDrawer,
): Promise<Float64Array[][]> {
  const count = fills === 'point' ? passes : draws;
  const all: Float64Array[][] = [];
  for (const draw of range(count))
    all.push(
      await drawer(random.fork('draw', draw), (share) =>
        progress(within(partOf(stage, draw, count), share)),
      ),
    );
  if (fills === 'draws') return all;
  if (draws > 1) notice(POINT_NOTICE);
  const median = all[0].map((values, n) =>
    values.map((_, step) =>
      quantileOfDraws(
        all.map((each) => each[n][step]).sort((a, b) => a - b),
        0.5,
      ),
    ),
  );
  return range(draws).map(() => median);
}

/** The share of the progress bar that training takes, when a draw makes `passes` passes over the windows with gaps. */
export function trainingShare(
  windows: Windows,
  trained: number,
  { draws }: ImputeContext,
  fills: 'draws' | 'point',
  passes: number,
): number {
  const needed = tiles(windows, Math.round(windows.size / 6)).filter(({ from, to }) =>
    wants(windows, from, to),
  ).length;
  // A training pass costs about three forward ones.
  return (
    (3 * trained) / (3 * trained + needed * passes * (fills === 'point' ? DRAWS_IN_A_POINT : draws))
  );
}

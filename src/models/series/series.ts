// A table as series on a shared grid of steps, which is all that a series method sees.
import { LacunaError } from '../../common/errors.ts';
import { counted } from '../../common/words.ts';
import { interpolated } from '../../math/interpolation.ts';
import type { Scale } from '../../math/statistics.ts';
import { LIMITS } from '../../table/limits.ts';
import type { Chain, Timeline } from '../../table/series/timeline.ts';
import type { Table } from '../../table/table.ts';

export interface Stretch {
  start: number;
  length: number;
}

export interface Channel {
  name: string;
  /** The table's column that it comes from. */
  column: string;
  /** For each step: scaled, with NaN where nothing was observed. */
  values: Float64Array;
  scale: Scale;
  /** The column's own, unscaled. */
  bounds: [min: number, max: number];
  /** 1 at the steps that the table wants filled. A skipped time has no row, and is not among them. */
  wanted: Uint8Array;
  /** The table's row at each step, or −1. */
  rows: Int32Array;
}

export interface Steps {
  /** The cases' steps follow one another. */
  cases: Stretch[];
  times: Float64Array;
  /** The usual time from one step to the next. */
  spacing: number;
  /** The time some steps after the last case's end. */
  timeAfter: (steps: number) => number;
}

export interface Series extends Steps {
  channels: Channel[];
  /** Each case's class as an index into `codes`, or NaN. Null without a label. */
  labels: { codes: number[]; ofCases: number[] } | null;
  isDated: boolean;
  /** Whether the steps are evenly spaced. */
  isRegular: boolean;
  /** For a network that fills new rows: the series to fill, in place of this one. */
  asked?: Series;
}

/** One step for each distinct time of a case and, on a regular grid, for each skipped one. */
export function layOutSteps({
  order,
  cases,
  times,
  clock,
  chains,
}: Timeline): Steps & { stepOfRow: Int32Array } {
  const stepOfRow = new Int32Array(order.length);
  const stamps: number[] = [];
  const stretches: Stretch[] = [];
  const intervals: number[] = [];
  order.forEach((row, k) => {
    const previous = k > 0 && cases[order[k - 1]] === cases[row] ? times[order[k - 1]] : null;
    if (previous === null) stretches.push({ start: stamps.length, length: 0 });
    else if (previous < times[row]) {
      const count = clock?.between(previous, times[row]) ?? 1;
      for (let skipped = 1; clock && skipped < count; skipped++)
        stamps.push(clock.after(previous, skipped));
      intervals.push((times[row] - previous) / count);
    }
    if (previous !== times[row]) stamps.push(times[row]);
    stepOfRow[row] = stamps.length - 1;
    const stretch = stretches[stretches.length - 1];
    stretch.length = stamps.length - stretch.start;
  });
  if (stamps.length * chains.length > 2 * LIMITS.cells) {
    throw new LacunaError(
      'unsuitable-data',
      `${counted(chains.length, 'series', 'series')} over ${counted(stamps.length, 'distinct time')} are too many to lay side by side. Round the times, or use fewer series.`,
    );
  }
  const spacing = Float64Array.from(intervals).sort()[intervals.length >> 1] ?? 1;
  const last = stamps[stamps.length - 1];
  const timeAfter = (steps: number): number => clock?.after(last, steps) ?? last + steps * spacing;
  return { timeAfter, cases: stretches, times: Float64Array.from(stamps), spacing, stepOfRow };
}

/** In the column's own units. Values at the same time are averaged. */
export function channelOf(
  table: Table,
  { name, column: j, rows }: Chain,
  stepOfRow: Int32Array,
  stepCount: number,
): Channel {
  const column = table.columns[j];
  const [totals, counts] = [0, 1].map(() => new Float64Array(stepCount));
  const wanted = new Uint8Array(stepCount);
  const rowAt = new Int32Array(stepCount).fill(-1);
  for (const row of rows) {
    const step = stepOfRow[row];
    rowAt[step] = row;
    if (column.missing[row]) wanted[step] = 1;
    else {
      totals[step] += column.values[row];
      counts[step]++;
    }
  }
  const values = totals.map((total, step) => total / counts[step]);
  return {
    name,
    column: column.name,
    values,
    scale: { centre: 0, spread: 1 },
    bounds: [column.min ?? -Infinity, column.max ?? Infinity],
    wanted: wanted.map((flag, step) => (counts[step] ? 0 : flag)),
    rows: rowAt,
  };
}

/** Applies `fill` to each case's part of some values. */
export function caseByCase(
  { cases, times }: Pick<Steps, 'cases' | 'times'>,
  values: Float64Array,
  fill: (own: Float64Array, times: Float64Array) => Float64Array,
): Float64Array {
  const filled = new Float64Array(values.length);
  for (const { start, length } of cases)
    filled.set(
      fill(values.subarray(start, start + length), times.subarray(start, start + length)),
      start,
    );
  return filled;
}

/** Standardised channels, interpolated. A case with nothing to go on gets 0, the mean. */
export function interpolatedChannels(series: Series): Float64Array[] {
  return series.channels.map(({ values }) =>
    caseByCase(series, values, interpolated).map((value) => value || 0),
  );
}

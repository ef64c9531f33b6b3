// The cases that a series or a table gives to train on.
import { range } from '../../../math/arrays.ts';
import type { Random } from '../../../math/random.ts';
import { extent, mean, type Scale } from '../../../math/statistics.ts';
import type { Series, Stretch } from '../series.ts';
import { Windows } from '../windows.ts';
import type { Case, Index, Observation } from './cases.ts';

/** A case up to this long stays whole, whatever the window, if there are enough cases. */
const LONGEST_WHOLE_CASE = 256;
/** With fewer cases than this, all are cut into windows. */
const LEAST_CASES = 20;
const OBSERVATIONS_PER_CASE = 48;

export function symmetricScaleOf(values: ArrayLike<number>): Scale {
  const [low, high] = extent(values);
  return { centre: (low + high) / 2, spread: (high - low) / 2 || 1 };
}

/** Many short records are each one case. A long one is cut into windows. */
export class SeriesCases {
  readonly windows: Windows;
  readonly usualCount: number;
  /** Null where each case starts at its own first time. */
  private readonly origin: number | null;
  private readonly span: number;
  private readonly labelAt: Float64Array;

  /** `fitted` lends its windows' size and its clock, for filling new rows. */
  constructor(series: Series, window: number, fitted?: SeriesCases) {
    const { cases, times } = series;
    const longest = cases.reduce((most, { length }) => Math.max(most, length), 0);
    const areWhole = cases.length >= LEAST_CASES && longest <= LONGEST_WHOLE_CASE;
    const windows = (this.windows = new Windows(
      series,
      fitted?.windows.size ?? (areWhole ? longest : window),
    ));
    const [first, last] = extent(times);
    const widest = extent(
      range(windows.count)
        .map((k) => windows.at(k))
        .map(({ start, length }) => times[start + length - 1] - times[start]),
    )[1];
    // Cases that cover much the same period share its clock.
    const origin = areWhole && last - first <= 2 * widest ? first : null;
    this.origin = fitted ? fitted.origin : origin;
    this.span = fitted?.span ?? ((this.origin === null ? widest : last - first) || 1);
    this.labelAt = new Float64Array(times.length).fill(NaN);
    cases.forEach(({ start, length }, k) =>
      this.labelAt.fill(series.labels?.ofCases[k] ?? NaN, start, start + length),
    );
    const some = range(Math.min(200, windows.count)).map((k, _, all) =>
      windows.at(Math.floor((k * windows.count) / all.length)),
    );
    this.usualCount = Math.max(
      1,
      mean(some.map((each) => this.observationsIn(each).length)) / series.channels.length,
    );
  }

  timeAt({ start }: Stretch, step: number): number {
    const { times } = this.windows.series;
    // A new case may lie outside the period that the old ones share, or be longer than any of them.
    const since = times[start] - (this.origin ?? Infinity);
    const origin = since >= 0 && since <= this.span ? (this.origin as number) : times[start];
    return Math.min(1, (times[step] - origin) / this.span);
  }

  /** The clock's own time for a time from 0 to 1. */
  clockTime({ start }: Stretch, time: number): number {
    return (this.origin ?? this.windows.series.times[start]) + time * this.span;
  }

  /** The cells of a window that `holds` admits, channel by channel, with their steps. */
  cellsIn(
    window: Stretch,
    holds: (channel: number, step: number) => boolean,
  ): (Index & { step: number })[] {
    const cells: (Index & { step: number })[] = [];
    for (let channel = 0; channel < this.windows.series.channels.length; channel++) {
      for (let step = window.start; step < window.start + window.length; step++) {
        if (holds(channel, step)) cells.push({ channel, step, time: this.timeAt(window, step) });
      }
    }
    return cells;
  }

  observationsIn(window: Stretch): Observation[] {
    const { channels } = this.windows.series;
    const cells = this.cellsIn(
      window,
      (channel, step) => !Number.isNaN(channels[channel].values[step]),
    );
    return cells.map(({ channel, time, step }) => ({
      channel,
      time,
      value: channels[channel].values[step],
    }));
  }

  /** Fewer cases where they are dense, so that a step's cost is bounded. */
  batchSize(batch: number): number {
    const observations = this.usualCount * this.windows.series.channels.length;
    return Math.min(batch, Math.max(2, Math.round((batch * OBSERVATIONS_PER_CASE) / observations)));
  }

  sample(count: number, random: Random): Case[] {
    return this.windows.sample(count, random).map((window) => ({
      observations: this.observationsIn(window),
      label: this.labelAt[window.start],
    }));
  }
}

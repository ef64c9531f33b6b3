// Cutting series into windows, and hiding cells in them for training.
import * as tf from '../../kernels/tf.ts';
import { lowerBound, positionsOf, range } from '../../math/arrays.ts';
import { interpolateInPlace } from '../../math/interpolation.ts';
import type { Random } from '../../math/random.ts';
import type { Series, Stretch } from './series.ts';

/** Windows as arrays of [window][channel][step]. A case that is shorter than a window is padded with gaps. */
export interface WindowBatch {
  shape: [windows: number, channels: number, steps: number];
  /** 0 in the gaps. */
  values: Float32Array;
  known: Float32Array;
  /** [window][step], in usual steps since the window's start. */
  times: Float32Array;
  lengths: number[];
  /** [window][channel]: the level that the nearest readings outside the window suggest. */
  levels?: Float32Array;
}

/** Something to train on: `condition` is `whole` with the targets erased. */
export interface Exercise {
  whole: WindowBatch;
  condition: WindowBatch;
}

export function tensorsOf({ shape, values, known }: WindowBatch): {
  values: tf.Tensor;
  known: tf.Tensor;
} {
  return { values: tf.tensor(values, shape), known: tf.tensor(known, shape) };
}

export function exerciseOf(whole: WindowBatch, hides: (cell: number) => boolean): Exercise {
  const known = whole.known.slice();
  const values = whole.values.slice();
  for (let cell = 0; cell < known.length; cell++)
    if (!known[cell] || hides(cell)) known[cell] = values[cell] = 0;
  return { whole, condition: { ...whole, known, values } };
}

/** 1 at the cells that an exercise hides. */
export function targetsOf({ whole, condition }: Exercise): tf.Tensor {
  return tf.sub(tf.tensor(whole.known, whole.shape), tf.tensor(condition.known, whole.shape));
}

/** Each channel of each window, interpolated from its own known cells. One with none takes its level, or else 0. */
export function interpolatedBatch(
  { shape: [, channels, steps], values, known, times }: WindowBatch,
  levels?: Float32Array,
): Float32Array {
  const filled = new Float32Array(values.length);
  for (let cell = 0; cell < filled.length; cell++) filled[cell] = known[cell] ? values[cell] : NaN;
  for (let row = 0; row * steps < filled.length; row++) {
    const own = filled.subarray(row * steps, (row + 1) * steps);
    interpolateInPlace(own, times.subarray(Math.floor(row / channels) * steps));
    if (Number.isNaN(own[0])) own.fill(levels?.[row] ?? 0);
  }
  return filled;
}

const LEAST_BATCH = 4;
/** The quick presets' steps suit this many cells, and grow by the root of any more. */
const USUAL_CELLS = 8000;
const MOST_GROWTH = 3;

export class Windows {
  readonly series: Series;
  readonly size: number;
  /** For each case, how many places a window can start in it and in those before. */
  private readonly places: number[];
  private readonly ends: number[];
  private readonly gapSteps: number[];
  private readonly knownSteps: Int32Array[];

  constructor(series: Series, size: number) {
    this.series = series;
    this.size = Math.min(
      size,
      series.cases.reduce((longest, { length }) => Math.max(longest, length), 0),
    );
    let total = 0;
    this.places = series.cases.map(({ length }) => (total += Math.max(1, length - this.size + 1)));
    this.ends = series.cases.map(({ start, length }) => start + length);
    this.knownSteps = series.channels.map(({ values }) =>
      positionsOf(
        new Uint8Array(values.length).map((_, step) => Number(Number.isNaN(values[step]))),
        0,
      ),
    );
    this.gapSteps = range(series.times.length).filter((step) =>
      series.channels.some(({ wanted }) => wanted[step]),
    );
  }

  /** The windows whose gaps are to be filled. */
  get asked(): Windows {
    return this.series.asked ? new Windows(this.series.asked, this.size) : this;
  }

  /** The distinct windows. */
  get count(): number {
    return this.places[this.places.length - 1];
  }

  at(index: number): Stretch {
    const k = lowerBound(this.places, index + 1);
    const { start, length } = this.series.cases[k];
    return {
      start: start + index - (this.places[k - 1] ?? 0),
      length: Math.min(length, this.size),
    };
  }

  /** The window that has `step` at `offset`, as nearly as its case allows. */
  around(step: number, offset = this.size >> 1): Stretch {
    const { cases } = this.series;
    const { start, length } = cases[lowerBound(this.ends, step + 1)];
    return {
      start: Math.max(start, Math.min(step - offset, start + length - this.size)),
      length: Math.min(length, this.size),
    };
  }

  sample(count: number, random: Random): Stretch[] {
    return range(count).map(() => this.at(random.below(this.count)));
  }

  /** A batch holds about as many cells as `batch` windows of eight channels, but with fewer than four a step is mostly noise. */
  batchSize(batch: number): number {
    return Math.min(
      batch,
      Math.max(LEAST_BATCH, Math.round((8 * batch) / this.series.channels.length)),
    );
  }

  /** Steps that are left at the default of `specs` grow with the data. */
  stepsFor(
    { steps, maxEpochs, batch }: Record<'steps' | 'maxEpochs' | 'batch', number>,
    specs?: { steps: { default: number } },
  ): number {
    const cells = this.series.times.length * this.series.channels.length;
    const growth =
      steps === specs?.steps.default
        ? Math.min(MOST_GROWTH, Math.sqrt(Math.max(1, cells / USUAL_CELLS)))
        : 1;
    return Math.min(Math.round(growth * steps), maxEpochs * Math.ceil(this.count / batch));
  }

  /** The line between a channel's nearest readings before and after a window, at its middle. With none it is 0, the mean. */
  private levelAround(n: number, { start, length }: Stretch, within: Stretch): number {
    const steps = this.knownSteps[n];
    const { values } = this.series.channels[n];
    const middle = start + (length - 1) / 2;
    const first = lowerBound(steps, start);
    const last = lowerBound(steps, start + length);
    const before =
      first > 0 && steps[first - 1] >= within.start ? 1 / (middle - steps[first - 1]) : 0;
    const after =
      last < steps.length && steps[last] < within.start + within.length
        ? 1 / (steps[last] - middle)
        : 0;
    return (
      ((before && before * values[steps[first - 1]]) + (after && after * values[steps[last]])) /
        (before + after) || 0
    );
  }

  /** Turns a network's output for some windows into values of the series, where it is not that already. */
  restored?(filled: Float32Array, windows: Stretch[]): Float32Array;

  /** `source` may stand in for the channels' values. */
  batch(
    windows: Stretch[],
    source = this.series.channels.map(({ values }) => values),
  ): WindowBatch {
    const { size, series } = this;
    const shape: WindowBatch['shape'] = [windows.length, source.length, size];
    const [values, known] = [0, 1].map(
      () => new Float32Array(windows.length * source.length * size),
    );
    const times = new Float32Array(windows.length * size);
    const levels = new Float32Array(windows.length * source.length);
    windows.forEach((window, b) => {
      const { start, length } = window;
      const within = series.cases[lowerBound(this.ends, start + 1)];
      for (let k = 0; k < size; k++) {
        times[b * size + k] =
          k < length
            ? (series.times[start + k] - series.times[start]) / series.spacing
            : times[b * size + k - 1] + 1;
      }
      for (let n = 0, row = b * source.length; n < source.length; n++, row++) {
        const channel = source[n];
        levels[row] = this.levelAround(n, window, within);
        for (let k = 0; k < length; k++) {
          const value = channel[start + k];
          if (Number.isNaN(value)) continue;
          values[row * size + k] = value;
          known[row * size + k] = 1;
        }
      }
    });
    return { shape, values, known, times, levels, lengths: windows.map(({ length }) => length) };
  }

  /** Windows that each hold one of the gaps to be filled, whose patterns training can borrow. */
  withGaps(count: number, random: Random): WindowBatch {
    if (this.gapSteps.length === 0) return this.batch(this.sample(count, random));
    return this.batch(
      range(count).map(() => this.around(random.pick(this.gapSteps), random.below(this.size))),
    );
  }

  /** CSDI's targets: each window hides a U(0, 1) share of its cells, or with the chance `borrowed` another window's gaps. */
  exercise(count: number, borrowed: number, random: Random): Exercise {
    const whole = this.batch(this.sample(count, random));
    const others = this.withGaps(count, random);
    const shares = range(count).map(() => (random.uniform() < borrowed ? null : random.uniform()));
    const cells = whole.values.length / count;
    return exerciseOf(whole, (cell) => {
      const share = shares[Math.floor(cell / cells)];
      return share === null ? !others.known[cell] : random.uniform() < share;
    });
  }
}

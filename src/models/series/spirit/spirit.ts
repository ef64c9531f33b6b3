import { LacunaError } from '../../../common/errors.ts';
import * as tf from '../../../kernels/tf.ts';
import { chunked, range } from '../../../math/arrays.ts';
import { dot } from '../../../math/linear-algebra.ts';
import { softmax } from '../../../math/statistics.ts';
import { Adam } from '../../../nn/adam.ts';
import { withParameters } from '../../../nn/parameters.ts';
import { scoreMatchingLoss } from '../../../nn/probability.ts';
import { normals, read, rowOf, writtenTensor } from '../../../nn/tensors.ts';
import { rowsPerChunk } from '../../neural/filling.ts';
import { onEngine, partOf, within } from '../../neural/session.ts';
import { pictureOf } from '../../picture.ts';
import { excerptOf, inOwnUnits, showcase } from '../excerpt.ts';
import { seriesNetwork } from '../series-network.ts';
import { caseByCase, interpolatedChannels, type Stretch } from '../series.ts';
import { Windows } from '../windows.ts';
import type { SpiritOptions } from './options.ts';
import type { TransportPart, TransportPicture } from './picture.ts';
import { adaptiveScore } from './score-network.ts';
import { overlapAdd, weightVelocities } from './transport.ts';

const MOST_WINDOW_CELLS = 4000;
const PICTURED_WINDOWS = 6;
const MOST_REACH = 10;

/** Each step's distance to the nearest that is known. */
function distancesToKnown(values: Float64Array): Float64Array {
  const distances = values.map((value) => (Number.isNaN(value) ? Infinity : 0));
  for (let k = 1; k < values.length; k++)
    distances[k] = Math.min(distances[k], distances[k - 1] + 1);
  for (let k = values.length - 2; k >= 0; k--)
    distances[k] = Math.min(distances[k], distances[k + 1] + 1);
  return distances;
}

/** Every window or, for a long series, every few, with each case's last among them. */
function particlesOf(
  { series, size, count }: Windows,
  most: number,
  notice: (message: string) => void,
): Stretch[] {
  const stride = Math.max(1, Math.min(size >> 1, Math.ceil(count / most)));
  if (stride > 1) notice(`The series is long, so its windows were ${stride} steps apart.`);
  return series.cases.flatMap(({ start, length }) => {
    const last = Math.max(0, length - size);
    return range(Math.ceil(last / stride) + 1).map((k) => ({
      start: start + Math.min(last, k * stride),
      length: Math.min(length, size),
    }));
  });
}

/**
 * SPIRIT (Chen and others). Equation numbers in this folder are those of the preprint.
 *
 * 1. Keep one filled series. Its windows are particles, each with a weight.
 * 2. Learn the score of those windows at one noise level.
 * 3. Move the gaps along the weighted scores, with no noise. Windows with steep scores lose weight.
 * 4. Repeat 2 and 3.
 */
export const imputeSpirit = seriesNetwork<SpiritOptions>((given, options, context) => {
  const series = given.asked ?? given;
  const { random, progress } = context;
  const windows = new Windows(series, options.window);
  const shape = { channels: series.channels.length, steps: series.times.length };
  const size = shape.channels * windows.size;
  if (size > MOST_WINDOW_CELLS)
    throw new LacunaError(
      'unsuitable-data',
      `A window over all the series has ${size} cells, and the limit is ${MOST_WINDOW_CELLS}. Shorten the window.`,
    );
  const particles = particlesOf(windows, options.mostWindows, context.notice);
  const start =
    options.start === 'mean'
      ? series.channels.map(({ values }) => values.map((value) => value || 0))
      : interpolatedChannels(series);
  const isGap = (cell: number): boolean =>
    Number.isNaN(series.channels[Math.floor(cell / shape.steps)].values[cell % shape.steps]);
  const trainingShare =
    (3 * options.steps * options.batch) /
    (3 * options.steps * options.batch + options.flowSteps * particles.length);

  return onEngine(context, (fit) =>
    withParameters(random.fork('weights'), async (parameters) => {
      const [score, variables] = parameters.collect(() =>
        adaptiveScore(parameters, size, options.width, options.noise),
      );
      // The filled series, [channels·steps]
      const x = parameters.variable(
        [shape.channels * shape.steps],
        (_, cell) => start[Math.floor(cell / shape.steps)][cell % shape.steps],
      );
      // log w, [particles]
      const logWeights = parameters.variable([particles.length], () => 0);
      const gaps = parameters.constant(x.shape, (cell) => Number(isGap(cell)));
      // What each cell's step is multiplied by, less 1, [channels·steps]
      const reaches = series.channels.map(({ values }) =>
        caseByCase(series, values, distancesToKnown),
      );
      const further = parameters.constant(x.shape, (cell) =>
        options.reach
          ? Math.min(MOST_REACH, reaches[Math.floor(cell / shape.steps)][cell % shape.steps] || 1) -
            1
          : 0,
      );
      const noise = random.fork('training');
      let filled = start;
      let weights = softmax(new Float64Array(particles.length));
      const flattened = (some: Stretch[]): tf.Tensor =>
        writtenTensor([some.length, size], (values) =>
          some.forEach(({ start: first, length }, b) =>
            filled.forEach((channel, n) => {
              const at = b * size + n * windows.size;
              for (let k = 0; k < windows.size; k++)
                values[at + k] = (k < length && channel[first + k]) || 0;
            }),
          ),
        );
      const loss = (): tf.Scalar => {
        // [batch, size]
        const batch = flattened(windows.sample(options.batch, noise));
        // Eq. 15: ‖s(x + ε) + ε/σ²‖², scaled to the mean squared error of the unit noise.
        return tf.mul(
          scoreMatchingLoss(score, batch, normals(batch.shape, noise), options.noise),
          (2 * options.noise ** 2) / size,
        );
      };

      const stepper = new Adam([x, logWeights]);
      const move = async (): Promise<void> => {
        // Algorithm 1, line 4, and Eq. 11: T_x = s(x), [particles, size]
        const scores = new Float32Array(particles.length * size);
        const chunks = chunked(particles, rowsPerChunk(size));
        for (const [c, some] of chunks.entries())
          scores.set((await read(() => [score(flattened(some))]))[0], c * chunks[0].length * size);
        const squares = new Float64Array(particles.length);
        for (let cell = 0; cell < scores.length; cell++)
          squares[Math.floor(cell / size)] += scores[cell] * scores[cell];
        const [moved, logits] = await read(() => {
          // Line 5: T_w, [particles]
          const pull = options.reweight
            ? tf.tensor(Float32Array.from(weightVelocities(weights, squares)))
            : undefined;
          // Lines 6, 8 and 9: log w moves along T_w, and the gaps alone along w·T_x.
          const before = tf.mul(x, further);
          stepper.descend(
            [
              tf.neg(tf.mul(tf.tensor(overlapAdd(particles, scores, weights, shape)), gaps)),
              pull && tf.neg(pull),
            ],
            options.flowRate,
          );
          x.assign(tf.add(x, tf.sub(tf.mul(x, further), before)));
          if (options.entropy)
            x.assign(
              tf.add(x, tf.mul(tf.mul(normals(x.shape, noise), gaps), Math.sqrt(options.flowRate))),
            );
          return [x, logWeights];
        });
        filled = start.map((_, n) => Float64Array.from(rowOf(moved, shape.steps, n)));
        // Line 7, and Eq. 13: w = ŵ/Σ ŵ
        weights = softmax(logits);
      };

      const { n, step: centre } = showcase(windows);
      const shown = new Windows(series, PICTURED_WINDOWS * windows.size).around(centre);
      const frames: TransportPicture['frames'] = [];
      const watch = (): void => {
        const ones = new Float32Array(particles.length * windows.size).fill(1);
        const [held, count] = [weights, weights.map(() => 1 / weights.length)].map((each) =>
          overlapAdd(particles, ones, each, { ...shape, channels: 1 }),
        );
        frames.push({
          values: inOwnUnits(series, n, filled[n].subarray(shown.start), shown.length),
          weights: range(shown.length).map((k) => held[shown.start + k] / count[shown.start + k]),
          effectiveWindows: 1 / dot(weights, weights),
        });
      };

      try {
        watch();
        for (const round of range(options.rounds)) {
          const stage = partOf([0, 1], round, options.rounds);
          const turn = within(stage, trainingShare);
          // Algorithm 1, line 2
          await fit({
            objectives: {
              'Score matching': { variables, learningRate: () => options.learningRate, loss },
            },
            steps: options.steps,
            stage: [stage[0], turn],
          });
          // Lines 3–10
          for (let step = 1; step <= options.flowSteps; step++) {
            await move();
            progress(within([turn, stage[1]], step / options.flowSteps));
          }
          watch();
        }
      } finally {
        stepper.dispose();
      }
      return {
        draws: [filled],
        picture: pictureOf<TransportPart>('transport', {
          excerpt: excerptOf(series, n, shown),
          frames,
          windowCount: particles.length,
        }),
      };
    }),
  );
});

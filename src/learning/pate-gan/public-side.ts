// The student and the generator. They know the data only through the noisy labels, so they may be released.
import { runStep } from '../../kernels/compiled.ts';
import * as tf from '../../kernels/tf.ts';
import { chunked, range } from '../../math/arrays.ts';
import { Random } from '../../math/random.ts';
import type { Fit } from '../../models/neural/session.ts';
import { Adam } from '../../nn/adam.ts';
import { mlp, type Layer } from '../../nn/layers.ts';
import { withParameters } from '../../nn/parameters.ts';
import { binaryCrossEntropy } from '../../nn/probability.ts';
import { read, rowOf, tensorOf, uniforms } from '../../nn/tensors.ts';
import { cosineDecay } from '../../nn/train.ts';
import type { PateGanOptions } from './options.ts';
import { PublicCoding } from './public-coding.ts';

export const STUDENT_STEPS = 5;
const IDENTITY_STEPS = 300;
const STUDENT_PACE = 10 / 3;

/** Asked once in each round. `generate` makes fresh rows, and `asked` are those to label, 1 for real. */
export type Oracle = (
  generate: () => Promise<Float64Array[]>,
  asked: Float64Array[],
) => Promise<number[]>;

/** Trains for some rounds, and returns rows from the generator. All its own randomness comes from `random`. */
export function trainPublicSide(
  fit: Fit,
  coding: PublicCoding,
  rounds: number,
  oracle: Oracle,
  options: PateGanOptions,
  random: Random,
): Promise<Float64Array[]> {
  const { size } = coding;
  const { width, batch, learningRate } = options;
  return withParameters(random.fork('weights'), async (parameters) => {
    const hidden = Math.max(width, 2 * size);
    const [logitsOf, ofGenerator] = parameters.collect(() =>
      mlp(parameters, [size, hidden, hidden, size], 'relu'),
    );
    const [student, ofStudent] = parameters.collect(() =>
      mlp(parameters, [size, hidden, hidden, 1], 'relu'),
    );
    // §7.3.1: G, from z ~ U[0, 1] to a row, both [batch, size]
    const generator: Layer = (z) => tf.sigmoid(logitsOf(tf.sub(tf.mul(z, 4), 2)));
    // §7.3.2.2: the student's logit, [batch, 1]
    const judge: Layer = (x) => student(tf.sub(tf.mul(x, 4), 2));
    const generate = async (count: number, stream: Random): Promise<Float64Array[]> => {
      const [points] = await read(() => [generator(uniforms([count, size], stream))]);
      return range(count).map((i) => coding.snapped(rowOf(points, size, i), stream));
    };

    // From a random start it would cover little of the cube, and every vote would say "fake". This uses no data.
    const noise = random.fork('training');
    const identity = (): tf.Scalar => {
      const z = uniforms([batch, size], noise);
      return tf.mean(tf.square(tf.sub(generator(z), z)));
    };
    await fit({
      objectives: {
        'Covering the bounds': {
          variables: ofGenerator,
          learningRate: cosineDecay(0.02),
          loss: identity,
        },
      },
      steps: IDENTITY_STEPS,
      stage: [0, 0.05],
    });

    const optimiser = new Adam(ofStudent);
    const beforeStep = async (round: number): Promise<void> => {
      const asked = await generate(STUDENT_STEPS * batch, noise);
      const forTeachers = random.fork('teachers', round);
      const labels = await oracle(() => generate(batch, forTeachers), asked);
      for (const some of chunked(range(asked.length), batch)) {
        // Eq. 7.7, negated: −mean[r·log S(û) + (1 − r)·log(1 − S(û))]
        const loss = (): tf.Scalar =>
          tf.mean(
            binaryCrossEntropy(
              judge(tensorOf([batch, size], (k) => asked[some[Math.floor(k / size)]][k % size])),
              tensorOf([batch, 1], (i) => labels[some[i]]),
            ),
          );
        runStep(() => optimiser.minimise(loss, STUDENT_PACE * learningRate));
      }
    };
    // Eq. 7.5, with −log S(G(z)) in place of log(1 − S(G(z)))
    const fooling = (): tf.Scalar =>
      tf.mean(binaryCrossEntropy(judge(generator(uniforms([4 * batch, size], noise))), 1));
    await fit({
      objectives: {
        Generator: {
          variables: ofGenerator,
          learningRate: cosineDecay(learningRate),
          loss: fooling,
        },
      },
      steps: rounds,
      stage: [0.05, 1],
      beforeStep,
    }).finally(() => optimiser.dispose());
    return generate(options.rows, random.fork('rows'));
  });
}

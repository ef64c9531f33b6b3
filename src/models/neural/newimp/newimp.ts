import { counted } from '../../../common/words.ts';
import { runStep } from '../../../kernels/compiled.ts';
import * as tf from '../../../kernels/tf.ts';
import { range } from '../../../math/arrays.ts';
import type { Random } from '../../../math/random.ts';
import { mean } from '../../../math/statistics.ts';
import { Adam } from '../../../nn/adam.ts';
import { withParameters, type Parameters } from '../../../nn/parameters.ts';
import { scoreMatchingLoss } from '../../../nn/probability.ts';
import { normals, read, rowOf } from '../../../nn/tensors.ts';
import { observedValues } from '../../../table/table.ts';
import type { Imputer } from '../../imputer.ts';
import { pictureOf } from '../../picture.ts';
import { Encoding } from '../../shared/encoding.ts';
import { BatchFills, dealRows } from '../../shared/row-batches.ts';
import { withoutConstants } from '../../shared/without-constants.ts';
import { onEngine, partOf, within, type Stage } from '../session.ts';
import { EnergyModel } from './energy.ts';
import { flowParts } from './flow.ts';
import type { NewImpOptions } from './options.ts';
import type { EnergyWeights, ParticleFrame, ParticlesPart } from './picture.ts';

const START_NOISE = 0.1;
const PICTURED_ROWS = 150;
const FRAMES_PER_ROUND = 25;

/** A batch of rows that flow together. */
interface Swarm {
  rows: number[];
  /** [rows, dimensions] */
  x: tf.Variable;
  /** 1 − M, [rows, dimensions] */
  gaps: tf.Tensor;
  /** Its moments carry over from round to round. */
  stepper: Adam;
}

/** 0 for a standardised number, and its share for a category. */
function meanRow({ table, spans, owners }: Encoding): Float32Array {
  const observed = table.columns.map(observedValues);
  return Float32Array.from(owners, (j, k) =>
    spans[j].kind === 'number'
      ? 0
      : mean(observed[j].map((code) => Number(code === spans[j].codes[k - spans[j].start]))),
  );
}

function swarmOf(
  parameters: Parameters,
  encoding: Encoding,
  centre: Float32Array,
  rows: number[],
): Swarm {
  const { dimensions, owners, table } = encoding;
  const shape = [rows.length, dimensions];
  const known = encoding.encode(rows);
  const isGap = (cell: number): number =>
    table.columns[owners[cell % dimensions]].missing[rows[Math.floor(cell / dimensions)]];
  // Algorithm 1, steps 1 and 4: X = X_miss ⊙ (1 − M) + X_obs ⊙ M, [rows, dimensions]
  const x = parameters.variable(shape, (random, cell) =>
    isGap(cell) ? centre[cell % dimensions] + START_NOISE * random.normal() : known[cell],
  );
  return { rows, x, gaps: parameters.constant(shape, isGap), stepper: new Adam([x]) };
}

async function plainWeights({ layers, output }: EnergyModel): Promise<EnergyWeights> {
  const plain: EnergyWeights = { layers: [], output: (await read(() => [output]))[0] };
  for (const layer of layers) {
    const [weights, bias, slopes] = await read(() => [
      layer.weights,
      layer.bias,
      layer.slopes ?? tf.onesLike(layer.bias),
    ]);
    plain.layers.push({ weights, bias, slopes });
  }
  return plain;
}

/**
 * NewImp (Chen and others, 2024). Equation and step numbers are those of the NeurIPS paper.
 *
 * 1. Standardise, and start each gap near its column's mean.
 * 2. Fit an energy model of the whole filled row, by denoising score matching.
 * 3. Move the gaps along a kernel flow that climbs the density and draws neighbours together.
 * 4. Repeat 2 and 3.
 */
export const imputeNewImp: Imputer<NewImpOptions> = withoutConstants((own, options, context) => {
  const { random, progress, notice, asked: table = own } = context;
  const fitted = new Encoding(own);
  const centre = meanRow(fitted);
  const encoding = fitted.over(context.asked);
  const batches = dealRows(table.rowCount, options.batch, random.fork('batches'));
  if (batches.length > 1)
    notice(
      `The flow compares every pair of rows, so it ran in ${counted(batches.length, 'random batch', 'random batches')}.`,
    );
  if (encoding.numbers < encoding.dimensions)
    notice('Categories flowed as one-hot coordinates, which the paper only sketches.');
  const holed = [...batches[0].keys()].filter((i) =>
    table.columns.some(({ missing }) => missing[batches[0][i]]),
  );
  const pictured = random.fork('picture').sample(holed, PICTURED_ROWS);
  const trainingShare = options.steps / (options.steps + 0.6 * options.flowSteps * batches.length);

  return onEngine(context, (fit) =>
    withParameters(random.fork('weights'), async (parameters) => {
      const [model, variables] = parameters.collect(
        () => new EnergyModel(parameters, encoding.dimensions, options),
      );
      const swarms = batches.map((rows) => swarmOf(parameters, encoding, centre, rows));
      const noise: Random = random.fork('training');
      const modelled = ({ x, gaps }: Swarm): tf.Tensor => (options.joint ? x : tf.mul(x, gaps));
      const partsOf = (swarm: Swarm): ReturnType<typeof flowParts> =>
        flowParts(modelled(swarm), model.score(modelled(swarm)), swarm.gaps, options);
      const frames: ParticleFrame[] = [];

      const watch = async (step: number): Promise<void> => {
        const all = await read(() => [swarms[0].x, ...Object.values(partsOf(swarms[0]))]);
        const [positions, climb, pull] = all.map((values) =>
          Float32Array.from(pictured.flatMap((i) => [...rowOf(values, encoding.dimensions, i)])),
        );
        frames.push({ step, positions, climb, pull });
      };

      // Algorithm 1, step 7: follow Eq. 14, dX/dτ = u.
      const flow = async (swarm: Swarm, round: number, stage: Stage): Promise<void> => {
        const isWatched = context.illustrate && swarm === swarms[0];
        for (let step = 0; step < options.flowSteps; step++) {
          if (step % Math.ceil(options.flowSteps / FRAMES_PER_ROUND) === 0) {
            // Reading also keeps the device's queue short, and shows a divergence early.
            await (isWatched ? watch(round * options.flowSteps + step) : read(() => [swarm.x]));
          }
          runStep(() => {
            const { climb, pull } = partsOf(swarm);
            // Eq. 9: u, [rows, dimensions]
            const velocity = tf.add(climb, pull);
            // Adam, or Euler's step of Eq. D.3: X ← X + η·u
            if (options.stepper === 'adam')
              swarm.stepper.descend([tf.neg(velocity)], options.flowRate);
            else swarm.x.assign(tf.add(swarm.x, tf.mul(velocity, options.flowRate)));
          });
          progress(within(stage, (step + 1) / options.flowSteps));
        }
      };

      const loss = (step: number): tf.Scalar => {
        const x = modelled(swarms[step % swarms.length]);
        // Algorithm 1, step 5, and Eq. 15: L_DSM = ½·mean ‖s(x + σε) + ε/σ‖²
        return scoreMatchingLoss(
          (point) => model.score(point),
          x,
          normals(x.shape, noise),
          options.noise,
        );
      };

      try {
        // Algorithm 1, steps 2–9
        for (const round of range(options.rounds)) {
          const stage = partOf([0, 1], round, options.rounds);
          const turn = within(stage, trainingShare);
          const objective = { variables, learningRate: () => options.learningRate, loss };
          await fit({
            objectives: { 'Score matching': objective },
            steps: options.steps,
            stage: [stage[0], turn],
          });
          for (const [k, swarm] of swarms.entries())
            await flow(swarm, round, partOf([turn, stage[1]], k, swarms.length));
        }
      } finally {
        for (const { stepper } of swarms) stepper.dispose();
      }

      const sheet = new BatchFills(encoding);
      for (const { rows, x } of swarms) sheet.write(rows, (await read(() => [x]))[0]);
      if (!context.illustrate) return { draws: [sheet.fills] };
      await watch(options.rounds * options.flowSteps);
      const columns = encoding.owners
        .slice(0, encoding.numbers)
        .map((j) => ({ name: table.columns[j].name, scale: encoding.spans[j].scale }));
      const particles = {
        columns,
        centre,
        frames,
        rows: pictured.map((i) => batches[0][i]),
        energy: await plainWeights(model),
      };
      return { draws: [sheet.fills], picture: pictureOf<ParticlesPart>('particles', particles) };
    }),
  );
});

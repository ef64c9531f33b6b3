import type { ScoreNetwork } from '../../../kernels/score-network.ts';
import { range } from '../../../math/arrays.ts';
import { withEngine } from '../../../nn/engine.ts';
import { withParameters } from '../../../nn/parameters.ts';
import { cosineDecay, train, type LossPoint } from '../../../nn/train.ts';
import type { Fills, Table } from '../../../table/table.ts';
import type { Imputation, Imputer } from '../../imputer.ts';
import type { Paths } from '../../picture.ts';
import { Encoding } from '../../shared/encoding.ts';
import { drawBatch, velocityLoss, type TrainingRow } from './objective.ts';
import type { DiffusionOptions } from './options.ts';
import { sampleDraw, samplerStages } from './sampling.ts';
import { buildNetwork } from './velocity-model.ts';

/** The part of the progress bar that training takes. */
const TRAINING_SHARE = 0.9;

export function trainingRows({ columns, rowCount }: Table): TrainingRow[] {
  return range(rowCount)
    .map((row) => ({
      row,
      observed: range(columns.length).filter((j) => !columns[j].missing[row]),
    }))
    .filter(({ observed }) => observed.length > 0);
}

/**
 * A conditional flow-matching model:
 *
 * 1. Standardise the numbers and one-hot the categories.
 * 2. In each training row, make some observed columns targets, and mix them with noise:
 *    x_t = (1 − t)·z + t·x. Train a network to predict the velocity x − z from the rest.
 * 3. Start each real gap as noise, and follow the ODE or SDE to t = 1 with observed cells held.
 */
export const imputeDiffusion: Imputer<DiffusionOptions> = (table, options, context) => {
  const { random, signal, progress } = context;
  const encoding = new Encoding(table);
  const rows = trainingRows(table);

  /** Trains a new network, and lends it to `use`. */
  const trained = <T>(
    steps: number,
    onProgress: (share: number) => void,
    use: (network: ScoreNetwork, losses: LossPoint[]) => Promise<T>,
  ): Promise<T> =>
    withParameters(random.fork('weights'), async (parameters) => {
      const network = buildNetwork(parameters, encoding, options);
      const batches = random.fork('batches');
      const objective = {
        variables: parameters.variables,
        learningRate: cosineDecay(options.learningRate),
        loss: () => velocityLoss(network, drawBatch(encoding, rows, options.batch, batches)),
      };
      return use(network, await train({ objectives: [objective], steps, signal, onProgress }));
    });

  const sampleDraws = async (network: ScoreNetwork, losses: LossPoint[]): Promise<Imputation> => {
    const stages = samplerStages(options);
    const draws: Fills[] = [];
    const picture = { losses, paths: [] as Paths[] };
    for (let draw = 0; draw < context.draws; draw++) {
      const onProgress = (share: number): void =>
        progress(TRAINING_SHARE + ((1 - TRAINING_SHARE) * (draw + share)) / context.draws);
      const { fills, paths } = await sampleDraw(
        network,
        stages,
        { table, encoding },
        random.fork('draw', draw),
        onProgress,
      );
      draws.push(fills);
      picture.paths.push(paths);
    }
    return { draws, picture };
  };

  const steps = Math.min(
    options.steps,
    Math.ceil((options.maxEpochs * rows.length) / options.batch),
  );
  return withEngine(context, {
    trial: (count) =>
      trained(
        count,
        () => {},
        async () => {},
      ),
    run: () => trained(steps, (share) => progress(TRAINING_SHARE * share), sampleDraws),
  });
};

import { range } from '../../../math/arrays.ts';
import { startEngine } from '../../../nn/engine.ts';
import { Parameters } from '../../../nn/parameters.ts';
import { cosineDecay, train, type LossPoint } from '../../../nn/train.ts';
import type { Fills, Table } from '../../../table/table.ts';
import type { Imputer } from '../../imputer.ts';
import { Encoding } from '../../shared/encoding.ts';
import { drawBatch, velocityLoss, type TrainingRow } from './objective.ts';
import type { DiffusionOptions } from './options.ts';
import { sampleDraw, samplerStages, type Paths } from './sampling.ts';
import { buildNetwork } from './velocity-model.ts';

/** The part of the progress bar that training takes. */
const TRAINING_SHARE = 0.9;

export interface DiffusionPicture {
  losses: LossPoint[];
  /** One for each draw. */
  paths: Paths[];
}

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
export const imputeDiffusion: Imputer<DiffusionOptions> = async (table, options, context) => {
  const engine = await startEngine(context.engine, context.notice);
  const encoding = new Encoding(table);
  const rows = trainingRows(table);
  const random = context.random.fork('training');
  const parameters = new Parameters(random);
  try {
    const network = buildNetwork(parameters, encoding, options);
    const losses = await train({
      variables: parameters.variables,
      steps: Math.min(options.steps, Math.ceil((options.maxEpochs * rows.length) / options.batch)),
      learningRate: cosineDecay(options.learningRate),
      loss: () => velocityLoss(network, drawBatch(encoding, rows, options.batch, random)),
      progress: (share) => context.progress(TRAINING_SHARE * share),
    });

    const stages = samplerStages(options);
    const draws: Fills[] = [];
    const picture: DiffusionPicture = { losses, paths: [] };
    for (let draw = 0; draw < context.draws; draw++) {
      const { fills, paths } = await sampleDraw(
        network,
        stages,
        { table, encoding },
        context.random.fork('draw', draw),
        (share) =>
          context.progress(
            TRAINING_SHARE + ((1 - TRAINING_SHARE) * (draw + share)) / context.draws,
          ),
      );
      draws.push(fills);
      picture.paths.push(paths);
    }
    return { draws, engine, picture };
  } finally {
    parameters.dispose();
  }
};

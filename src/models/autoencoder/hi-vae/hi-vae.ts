import { listed, quoted } from '../../../common/words.ts';
import { extent } from '../../../math/statistics.ts';
import { Batches } from '../../../nn/batches.ts';
import { withParameters } from '../../../nn/parameters.ts';
import { read } from '../../../nn/tensors.ts';
import { observedValues, type Column } from '../../../table/table.ts';
import type { Imputer } from '../../imputer.ts';
import { fillDraws } from '../../neural/filling.ts';
import { learningRateOf, onEngine } from '../../neural/session.ts';
import { pictureOf } from '../../picture.ts';
import { informativeRows } from '../../shared/fill-sheet.ts';
import { withoutConstants } from '../../shared/without-constants.ts';
import { drawValue, modeOf } from '../likelihoods/distribution.ts';
import type { Likelihood } from '../likelihoods/head.ts';
import { rawRows, typeColumns } from '../likelihoods/likelihoods.ts';
import { HiVae } from './model.ts';
import type { HiVaeOptions } from './options.ts';
import { latentPicture, type LatentPart } from './picture.ts';

const LAST_TEMPERATURE = 1e-3;

export function temperatureAt(step: number, steps: number): number {
  return 1 + ((LAST_TEMPERATURE - 1) * (step - 1)) / Math.max(1, steps - 1);
}

export function numberLikelihood(column: Column, largestCount: number): Likelihood {
  const [low, high] = extent(observedValues(column));
  if (low < 0 || (column.type !== 'positive' && column.type !== 'count')) return 'real';
  return column.type === 'count' && high <= largestCount ? 'count' : 'positive';
}

/**
 * HI-VAE (Nazábal, Olmos, Ghahramani and Valera, 2020):
 *
 * 1. Encode each column by its type, with zeros in the gaps.
 * 2. The encoder picks a cluster s, then a code z. The prior on z is a mixture, one part for each s.
 * 3. The decoder gives each column its own likelihood. Maximise the bound on observed cells alone.
 * 4. Draw s, z and then each gap; or take the likeliest of each.
 */
export const imputeHiVae: Imputer<HiVaeOptions> = withoutConstants((table, options, context) => {
  const { random } = context;
  const columns = typeColumns(table, (column) => numberLikelihood(column, options.largestCount));
  const large = table.columns.filter(
    ({ type }, j) => type === 'count' && columns[j].likelihood === 'positive',
  );
  if (large.length > 0) {
    context.notice(
      `Modelled as positive numbers, being too large for counts: ${listed(large.map(({ name }) => quoted(name)))}.`,
    );
  }

  const ceilings = table.columns.map((column, j) =>
    options.cap && columns[j].likelihood === 'positive' ? extent(column.values)[1] : Infinity,
  );

  return onEngine(context, (fit) =>
    withParameters(random.fork('weights'), async (parameters) => {
      const model = new HiVae(parameters, columns, options);
      const { likelihoods } = model;
      const noise = random.fork('training');
      const batches = new Batches(informativeRows(table), options.batch, noise);
      const steps = batches.stepsFor(options);
      const objective = {
        variables: parameters.variables,
        learningRate: learningRateOf(options),
        loss: (step: number) =>
          model.loss(
            likelihoods.typedAsBatch(rawRows(table, batches.next())),
            temperatureAt(step, steps),
            noise,
          ),
      };
      await fit({ objectives: { 'Negative ELBO': objective }, steps, stage: [0, 0.98] });

      const point = options.fills === 'point';
      const width =
        likelihoods.outputs.length + columns.length * Math.max(options.slice, 2 * options.latent);
      const draws = await fillDraws(context, { table, point, width, stage: [0.98, 1] }, (rows) => {
        const data = likelihoods.typed(rawRows(context.asked ?? table, rows));
        return async (stream) => {
          const [outputs] = await read(() => [model.infer(data, point ? null : stream).outputs]);
          return (i, j) => {
            const distribution = likelihoods.distribution(outputs, i, j);
            return Math.min(
              ceilings[j],
              point ? modeOf(distribution) : drawValue(distribution, stream),
            );
          };
        };
      });
      const latent = context.illustrate
        ? await latentPicture(model, table, options, random.fork('picture'))
        : undefined;
      return { draws, picture: pictureOf<LatentPart>('latent', latent) };
    }),
  );
});

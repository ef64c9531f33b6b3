import { range } from '../../../math/arrays.ts';
import { Batches } from '../../../nn/batches.ts';
import { withParameters } from '../../../nn/parameters.ts';
import type { Imputer } from '../../imputer.ts';
import { encodedBatch } from '../../neural/encoded-batch.ts';
import { fillDraws } from '../../neural/filling.ts';
import { learningRateOf, onEngine } from '../../neural/session.ts';
import { pictureOf } from '../../picture.ts';
import { Encoding } from '../../shared/encoding.ts';
import { informativeRows } from '../../shared/fill-sheet.ts';
import { typicalValue } from '../../shared/simple-fills.ts';
import { withoutConstants } from '../../shared/without-constants.ts';
import { forecast } from './forecast.ts';
import { UVae } from './model.ts';
import type { UVaeOptions } from './options.ts';
import { quantilePicture, type QuantilesPart } from './picture.ts';
import { SEGMENTS } from './quantile-curve.ts';

const DRAWS_IN_A_POINT = 50;

/**
 * U-VAE (Lim, An and Jeon, 2026):
 *
 * 1. Re-mask each training row: some observed cells are the context, and the rest the targets.
 * 2. A posterior network sees all observed cells, and a prior network the context alone.
 * 3. From z, the decoder gives a quantile spline for each number, trained by CRPS on the targets.
 * 4. To impute, draw z from the prior given all observed cells, and read each spline at a random α.
 */
export const imputeUVae: Imputer<UVaeOptions> = withoutConstants((table, options, context) => {
  const { random } = context;
  const encoding = new Encoding(table);

  return onEngine(context, (fit) =>
    withParameters(random.fork('weights'), async (parameters) => {
      const model = new UVae(parameters, encoding, options);
      const noise = random.fork('training');
      const batches = new Batches(informativeRows(table), options.batch, noise);
      const objective = {
        variables: parameters.variables,
        learningRate: learningRateOf(options),
        weightDecay: 0.001,
        loss: () => model.loss(encodedBatch(encoding, batches.next()), noise),
      };
      await fit({
        objectives: { 'CRPS and KL': objective },
        steps: batches.stepsFor(options),
        stage: [0, 0.98],
      });

      const point = options.fills === 'point';
      const count = point ? DRAWS_IN_A_POINT : 1;
      const width = count * (encoding.dimensions + encoding.numbers * SEGMENTS);
      const asked = encoding.over(context.asked);
      const draws = await fillDraws(
        context,
        { table, point, width, stage: [0.98, 1] },
        (rows) => async (stream) => {
          const repeated = rows.flatMap((row) => range(count).fill(row));
          const { draw } = await forecast(model, asked, repeated, stream);
          if (!point) return draw;
          return (i, j) =>
            typicalValue(
              table.columns[j],
              range(count).map((k) => draw(i * count + k, j)),
            );
        },
      );
      const quantiles = context.illustrate
        ? await quantilePicture(model, encoding, random.fork('picture'))
        : undefined;
      return { draws, picture: pictureOf<QuantilesPart>('quantiles', quantiles) };
    }),
  );
});

import type * as tf from '../../../kernels/tf.ts';
import { withParameters } from '../../../nn/parameters.ts';
import { read } from '../../../nn/tensors.ts';
import { learningRateOf, onEngine } from '../../neural/session.ts';
import { pictureOf } from '../../picture.ts';
import { unitScaleOf } from '../../shared/encoding.ts';
import { seriesNetwork } from '../series-network.ts';
import { crossFaded, drawSeries } from '../stitching.ts';
import { Windows } from '../windows.ts';
import { leaveOneOutLoss, mRnnNetwork } from './network.ts';
import { M_RNN_OPTIONS, type MRnnOptions } from './options.ts';
import { streamPicture, type StreamsPart } from './picture.ts';

/**
 * M-RNN (Yoon, Zame and van der Schaar, 2018). Numbers are those of Yoon's dissertation (2020).
 *
 * 1. Each stream's own GRUs estimate a cell from the steps before and after it.
 * 2. A second block refines that from the other streams at the same step.
 * 3. Both train together on every observed cell, which neither can see.
 * 4. Each draw is one pass with dropout on.
 */
export const imputeMRnn = seriesNetwork<MRnnOptions>(
  (series, options, context) => {
    const { random } = context;
    const windows = new Windows(series, options.window);
    const count = windows.batchSize(options.batch);

    return onEngine(context, (fit) =>
      withParameters(random.fork('weights'), async (parameters) => {
        const network = mRnnNetwork(parameters, series.channels.length, options);
        const noise = random.fork('training');
        // Eq. 3.2: both blocks learn from one loss.
        const loss = (): tf.Scalar => {
          const batch = windows.batch(windows.sample(count, noise));
          return leaveOneOutLoss(network(batch, noise).imputed, batch);
        };
        const objective = {
          variables: parameters.variables,
          learningRate: learningRateOf(options),
          loss,
        };
        await fit({
          objectives: { 'Held-out cells': objective },
          steps: windows.stepsFor(options, M_RNN_OPTIONS),
          stage: [0, 0.97],
        });

        const drawer = crossFaded(
          windows,
          async (batch, stream) =>
            (
              await read(() => [network(batch, options.fills === 'point' ? null : stream).imputed])
            )[0],
        );
        const draws = await drawSeries(
          context,
          { stage: [0.97, 1], fills: options.fills, passes: 1 },
          drawer,
        );
        return {
          draws,
          picture: pictureOf<StreamsPart>(
            'streams',
            context.illustrate
              ? await streamPicture(network, windows, random.fork('picture'))
              : undefined,
          ),
        };
      }),
    );
  },
  { scale: unitScaleOf, readsTimes: true },
);

import { withParameters } from '../../../nn/parameters.ts';
import { cosineDecay } from '../../../nn/train.ts';
import { onEngine } from '../../neural/session.ts';
import { pictureOf } from '../../picture.ts';
import { seriesNetwork } from '../series-network.ts';
import { drawSeries, inTwoPasses, trainingShare, type WindowFiller } from '../stitching.ts';
import { Windows } from '../windows.ts';
import { flowExercise, flowLoss, flowStages, integrate } from './flow-matching.ts';
import { velocityField } from './network.ts';
import { TG_MSFM_OPTIONS, type TgMsfmOptions } from './options.ts';
import { flowPicture, type ScalesPart } from './picture.ts';
import { EXTRA_CHANNELS, structuredInput } from './structured-input.ts';

const WARM_UP_SHARE = 0.025;

/**
 * TG-MSFM (Wang and Sugiyama, 2026). Equation numbers in this folder are those of the ICLR paper.
 *
 * 1. A Transformer over the steps attends only to those with an observation.
 * 2. Three heads propose a velocity at three strides, and a gate mixes them by the flow's time.
 * 3. Train it to point from noise to the truth, on cells that are hidden for the purpose.
 * 4. Integrate by Heun's method, with the known cells kept on their straight paths.
 */
export const imputeTgMsfm = seriesNetwork<TgMsfmOptions>((series, options, context) => {
  const { random } = context;
  const windows = new Windows(series, options.window);
  const steps = windows.stepsFor(options, TG_MSFM_OPTIONS);
  const stages = flowStages(options);
  const turn = trainingShare(windows, steps * options.batch, context, options.fills, stages.length);

  return onEngine(context, (fit) =>
    withParameters(random.fork('weights'), async (parameters) => {
      const field = velocityField(
        parameters,
        series.channels.length + EXTRA_CHANNELS,
        windows.size,
        options,
      );
      const noise = random.fork('training');
      const objective = {
        variables: parameters.variables,
        learningRate: (share: number) =>
          Math.min(1, (share + 1 / steps) / WARM_UP_SHARE) *
          cosineDecay(options.learningRate)(share),
        weightDecay: 1e-4,
        loss: () =>
          flowLoss(
            field,
            flowExercise(windows, options.batch, options.blocks, noise),
            options.smoothness,
            noise,
          ),
      };
      await fit({ objectives: { Velocity: objective }, steps, stage: [0, turn] });

      const fill: WindowFiller = async (batch, stream) => {
        const input = structuredInput(batch);
        const { state } = await integrate(
          field,
          input,
          stages,
          Float32Array.from(stream.normals(input.values.length)),
          stream,
        );
        const [own, all] = [batch, input].map(({ shape }) => shape[1] * shape[2]);
        return state.filter((_, cell) => cell % all < own);
      };
      const draws = await drawSeries(
        context,
        { stage: [turn, 1], fills: options.fills },
        inTwoPasses(windows, fill, 32),
      );
      return {
        draws,
        picture: context.illustrate
          ? pictureOf<ScalesPart>(
              'scales',
              await flowPicture(field, windows, options, random.fork('picture')),
            )
          : [],
      };
    }),
  );
});

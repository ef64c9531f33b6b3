// Fills the gaps of a series or a plain table from a trained frame.
import * as tf from '../../../kernels/tf.ts';
import { argmax, chunked, range } from '../../../math/arrays.ts';
import { normals, read, rowOf } from '../../../nn/tensors.ts';
import type { Imputer } from '../../imputer.ts';
import { fillDraws } from '../../neural/filling.ts';
import { pictureOf } from '../../picture.ts';
import { splitOffLabel, withColumnsOf } from '../../shared/label.ts';
import type { GeneratedPart } from '../../shared/pictures.ts';
import { withoutConstants } from '../../shared/without-constants.ts';
import { seriesNetwork } from '../series-network.ts';
import { crossFaded, drawSeries, type WindowFiller } from '../stitching.ts';
import { SeriesCases, symmetricScaleOf } from './data.ts';
import { takesAsTable, type FrameOptions } from './options.ts';
import { fanPicture, type FanPart } from './picture.ts';
import {
  classChances,
  DRAWS_IN_A_POINT,
  rowData,
  seriesData,
  trained,
  TRAINING_SHARE,
  type Objectives,
} from './training.ts';

const GENERATED_ROWS = 400;

function overSeries<Options extends FrameOptions>(
  objectivesOf: Objectives<Options>,
): Imputer<Options> {
  return seriesNetwork<Options>(
    (series, options, context) => {
      const own = new SeriesCases(series, options.window);
      const plan = seriesData(series, own, options);
      const data = series.asked ? new SeriesCases(series.asked, options.window, own) : own;
      const { windows } = data;
      const { channels, labels } = windows.series;
      return trained(objectivesOf, plan, options, context, async (frame) => {
        const fill: WindowFiller = async ({ values }, stream, some) => {
          const wanted = some.map((window) =>
            data.cellsIn(window, (channel, step) => channels[channel].wanted[step] === 1),
          );
          const [decoded] = await read(() => [
            frame.decode(
              frame.encode(
                some.map((window) => data.observationsIn(window)),
                1,
                stream,
              ).z,
              wanted,
            ),
          ]);
          let k = 0;
          wanted.forEach((cells, b) =>
            cells.forEach(
              ({ channel, step }) =>
                (values[(b * channels.length + channel) * windows.size + step - some[b].start] =
                  decoded[k++]),
            ),
          );
          return values;
        };
        const draws = await drawSeries(
          context,
          { stage: [TRAINING_SHARE, 1], fills: options.fills },
          crossFaded(windows, fill, 128),
        );
        const classes: number[] = [];
        for (const some of chunked(
          !series.asked && labels?.ofCases.some(Number.isNaN) ? series.cases : [],
          128,
        )) {
          const cases = some.map(({ start }) => data.observationsIn(windows.around(start)));
          classes.push(
            ...(await classChances(frame, cases, context.random.fork('classes'))).map(argmax),
          );
        }
        return {
          draws,
          classes,
          picture: pictureOf<FanPart>(
            'fan',
            context.illustrate
              ? await fanPicture(frame, data, context.random.fork('picture'))
              : undefined,
          ),
        };
      });
    },
    { scale: symmetricScaleOf, readsTimes: true },
  );
}

function overRows<Options extends FrameOptions>(
  objectivesOf: Objectives<Options>,
): Imputer<Options> {
  return withoutConstants((table, options, context) => {
    const { label, features } = splitOffLabel(table, context.notice);
    const {
      data: plan,
      observationsOf,
      encoding,
      codes,
      everyChannel,
    } = rowData(features, label, options);
    const { dimensions } = encoding;
    return trained(objectivesOf, plan, options, context, async (frame) => {
      /** The mean over the codes' samples, back on the scale from 0 to 1. */
      const decodedRows = async (codesOf: () => tf.Tensor, count: number): Promise<Float32Array> =>
        (
          await read(() => [
            tf.mean(
              frame.decode(
                codesOf(),
                range(count).map(() => everyChannel),
              ),
              1,
            ),
          ])
        )[0].map((value) => (value + 1) / 2);
      const point = options.fills === 'point';
      const filling = {
        table,
        point,
        width: DRAWS_IN_A_POINT * (dimensions + 4 * options.width),
        stage: [TRAINING_SHARE, 1] as const,
      };
      const draws = await fillDraws(context, filling, (rows) => {
        const cases = observationsOf(rows, context.asked && withColumnsOf(features, context.asked));
        return async (stream) => {
          const decoded = await decodedRows(
            () => frame.encode(cases, point ? DRAWS_IN_A_POINT : 1, stream).z,
            rows.length,
          );
          const chances = await classChances(frame, cases, stream);
          return (i, j) =>
            table.columns[j] === label
              ? codes[point ? argmax(chances[i]) : stream.weighted(chances[i])]
              : encoding.decode(
                  rowOf(decoded, dimensions, i),
                  features.columns.indexOf(table.columns[j]),
                );
        };
      });
      if (!context.illustrate) return { draws };
      const made = await decodedRows(
        () => normals([1, GENERATED_ROWS, frame.latent], context.random.fork('picture')),
        GENERATED_ROWS,
      );
      const generated = features.columns.map(({ name }, j) => ({
        name,
        values: range(GENERATED_ROWS).map((i) => encoding.decode(rowOf(made, dimensions, i), j)),
      }));
      return { draws, picture: pictureOf<GeneratedPart>('generated', generated) };
    });
  });
}

export function partialImputer<Options extends FrameOptions>(
  objectivesOf: Objectives<Options>,
): Imputer<Options> {
  return (table, options, context) =>
    (takesAsTable(table, options) ? overRows : overSeries)(objectivesOf)(table, options, context);
}

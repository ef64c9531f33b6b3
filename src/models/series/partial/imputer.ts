// Runs either objective on either form of data.
import * as tf from '../../../kernels/tf.ts';
import { argmax, chunked, range } from '../../../math/arrays.ts';
import type { Random } from '../../../math/random.ts';
import { withParameters, type Parameters } from '../../../nn/parameters.ts';
import { logSoftmax } from '../../../nn/probability.ts';
import { normals, read, rowOf } from '../../../nn/tensors.ts';
import { observedCodes } from '../../../table/table.ts';
import type { Imputation, ImputeContext, Imputer } from '../../imputer.ts';
import { fillDraws } from '../../neural/filling.ts';
import { onEngine, type Plan } from '../../neural/session.ts';
import { Encoding } from '../../shared/encoding.ts';
import { informativeRows } from '../../shared/fill-sheet.ts';
import { splitOffLabel } from '../../shared/label.ts';
import { withoutConstants } from '../../shared/without-constants.ts';
import { seriesImputer } from '../series-imputer.ts';
import { crossFaded, drawSeries, type WindowFiller } from '../stitching.ts';
import type { Case, Form, Observation } from './cases.ts';
import { continuousForm } from './continuous-form.ts';
import { SeriesCases, symmetricScaleOf } from './data.ts';
import { takesAsTable, type FrameOptions } from './entry.ts';
import { Frame } from './frame.ts';
import { fanPicture } from './picture.ts';
import { tableForm } from './table-form.ts';

const TRAINING_SHARE = 0.95;
const DRAWS_IN_A_POINT = 10;
const GENERATED_ROWS = 400;

export interface Setting {
  parameters: Parameters;
  frame: Frame;
  /** The frame's own variables. */
  variables: tf.Variable[];
  nextBatch: () => Case[];
  random: Random;
}

export type Objectives<Options> = (setting: Setting, options: Options) => Plan['objectives'];

interface Data {
  form: Form;
  classes: number;
  steps: number;
  sample: (random: Random) => Case[];
}

function trained<Options extends FrameOptions, Result extends Imputation>(
  objectivesOf: Objectives<Options>,
  { form, classes, steps, sample }: Data,
  options: Options,
  context: ImputeContext,
  use: (frame: Frame) => Promise<Result>,
): Promise<Imputation> {
  return onEngine(context, (fit) =>
    withParameters(context.random.fork('weights'), async (parameters) => {
      const [frame, variables] = parameters.collect(
        () => new Frame(parameters, form, classes, options),
      );
      const random = context.random.fork('training');
      await fit({
        objectives: objectivesOf(
          { parameters, frame, variables, random, nextBatch: () => sample(random) },
          options,
        ),
        steps,
        stage: [0, TRAINING_SHARE],
      });
      return use(frame);
    }),
  );
}

/** Each case's class probabilities, averaged over some codes. */
async function classChances(
  frame: Frame,
  cases: Observation[][],
  random: Random,
): Promise<Float32Array[]> {
  const { classifier } = frame;
  if (!classifier) return [];
  const [chances] = await read(() => [
    tf.mean(tf.exp(logSoftmax(classifier(frame.encode(cases, DRAWS_IN_A_POINT, random).z))), 0),
  ]);
  return cases.map((_, b) => rowOf(chances, chances.length / cases.length, b));
}

function overSeries<Options extends FrameOptions>(
  objectivesOf: Objectives<Options>,
): Imputer<Options> {
  return seriesImputer<Options>(
    (series, options, context) => {
      const data = new SeriesCases(series, options.window);
      const { windows } = data;
      const { channels, labels } = series;
      const plan = {
        form: continuousForm(channels.length, data.usualCount, options),
        classes: labels?.codes.length ?? 0,
        steps: windows.stepsFor(options),
        sample: (random: Random) => data.sample(data.batchSize(options.batch), random),
      };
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
        for (const some of chunked(labels?.ofCases.some(Number.isNaN) ? series.cases : [], 128)) {
          const cases = some.map(({ start }) => data.observationsIn(windows.around(start)));
          classes.push(
            ...(await classChances(frame, cases, context.random.fork('classes'))).map(argmax),
          );
        }
        return {
          draws,
          classes,
          picture: {
            fan: context.illustrate
              ? await fanPicture(frame, data, context.random.fork('picture'))
              : undefined,
          },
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
    const codes = label ? observedCodes(label) : [];
    const encoding = new Encoding(features, { unitRange: true, flags: true });
    const { dimensions, owners } = encoding;
    const everyChannel = range(dimensions).map((channel) => ({ channel, time: 0 }));
    const observationsOf = (rows: number[]): Observation[][] => {
      const encoded = encoding.encode(rows);
      return rows.map((row, i) =>
        everyChannel
          .filter(({ channel }) => !features.columns[owners[channel]].missing[row])
          .map(({ channel }) => ({
            channel,
            time: 0,
            value: 2 * encoded[i * dimensions + channel] - 1,
          })),
      );
    };
    const usable = informativeRows(features);
    const plan = {
      form: tableForm(dimensions, options),
      classes: codes.length,
      steps: Math.min(options.steps, options.maxEpochs * Math.ceil(usable.length / options.batch)),
      sample: (random: Random): Case[] => {
        const rows = range(options.batch).map(() => random.pick(usable));
        return observationsOf(rows).map((observations, i) => ({
          observations,
          label: label && !label.missing[rows[i]] ? codes.indexOf(label.values[rows[i]]) : NaN,
        }));
      },
    };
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
        const cases = observationsOf(rows);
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
      return { draws, picture: { generated } };
    });
  });
}

export function partialImputer<Options extends FrameOptions>(
  objectivesOf: Objectives<Options>,
): Imputer<Options> {
  return (table, options, context) =>
    (takesAsTable(table, options) ? overRows : overSeries)(objectivesOf)(table, options, context);
}

import { LacunaError } from '../../../common/errors.ts';
import { quoted } from '../../../common/words.ts';
import * as tf from '../../../kernels/tf.ts';
import { chunked, range } from '../../../math/arrays.ts';
import type { Random } from '../../../math/random.ts';
import { Batches } from '../../../nn/batches.ts';
import { withParameters } from '../../../nn/parameters.ts';
import { read, rowOf } from '../../../nn/tensors.ts';
import type { Table } from '../../../table/table.ts';
import type { Imputer } from '../../imputer.ts';
import { encodedBatch } from '../../neural/encoded-batch.ts';
import { fillDraws } from '../../neural/filling.ts';
import { learningRateOf, onEngine, type Fit, type Stage } from '../../neural/session.ts';
import { pictureOf } from '../../picture.ts';
import { findColumn, splitAtSign } from '../../shared/column-names.ts';
import { Encoding } from '../../shared/encoding.ts';
import { informativeRows } from '../../shared/fill-sheet.ts';
import { heldRows, holdOut, type HoldOut } from '../../shared/hold-out.ts';
import type { GeneratedPart, GeneratedRows } from '../../shared/pictures.ts';
import { withoutConstants } from '../../shared/without-constants.ts';
import { MidasNetwork } from './network.ts';
import type { MidasOptions } from './options.ts';
import {
  averagedPass,
  judgePasses,
  recommend,
  type Checkpoint,
  type OverimputationReport,
  type OverimputedPart,
} from './overimputation.ts';

const HELD_SHARE = 0.1;
const CHECKPOINTS = 10;
const MOST_CHECKED_ROWS = 2000;
const GENERATED_ROWS = 400;

export interface Course {
  fit: Fit;
  encoding: Encoding;
  options: MidasOptions;
  random: Random;
  stage: Stage;
}

function predictorColumns({ columns }: Table, names: string): number[] {
  return splitAtSign(names, ',')
    .filter((name) => name !== '')
    .map((name) => {
      const column = findColumn(columns, name);
      if (column.missing.includes(1)) {
        throw new LacunaError(
          'bad-option',
          `${quoted(column.name)} has gaps to fill, so it cannot be a predictor only.`,
        );
      }
      return columns.indexOf(column);
    });
}

/** Table 1, lines 4–14. Lends the new network to `use`, and calls `check` at ten even moments. */
function trained<T>(
  { fit, encoding, options, random, stage }: Course,
  predictorsOnly: number[],
  use: (network: MidasNetwork) => Promise<T>,
  check?: (network: MidasNetwork, step: number, epoch: number) => Promise<void>,
): Promise<T> {
  return withParameters(random.fork('weights'), async (parameters) => {
    const network = new MidasNetwork(parameters, encoding, options, predictorsOnly);
    const noise = random.fork('training');
    const rows = informativeRows(encoding.table);
    const batches = new Batches(rows, options.batch, noise);
    const steps = batches.stepsFor(options);
    const shrinkage = options.decayByRows ? 1 / rows.length : options.weightDecay;
    const objective = {
      variables: parameters.variables,
      learningRate: learningRateOf(options),
      // The authors' decay is not scaled by the learning rate, as AdamW's is.
      weightDecay: shrinkage / options.learningRate,
      loss: () => network.loss(encodedBatch(encoding, batches.next()), noise),
    };
    const afterStep = async (step: number): Promise<void> => {
      if (step % Math.ceil(steps / CHECKPOINTS) === 0 || step === steps)
        await check?.(network, step, step / batches.perEpoch);
    };
    await fit({
      objectives: { Reconstruction: objective },
      steps,
      stage,
      afterStep,
      isTrial: !!check,
    });
    return use(network);
  });
}

function passesOver(
  network: MidasNetwork,
  encoding: Encoding,
  rows: number[],
  count: number,
  random: Random,
): Promise<Float32Array[]> {
  return read(() => {
    const { values } = encodedBatch(encoding, rows);
    return range(count).map(() => tf.tidy(() => network.predict(values, random)));
  });
}

/** Appendix 2. Null if the table is too small to spare a cell. */
export async function overimpute(
  course: Course,
  split: HoldOut,
  predictorsOnly: number[],
): Promise<OverimputationReport | null> {
  const { encoding, options, random } = course;
  const held = split.held.map((flags, j) =>
    predictorsOnly.includes(j) ? flags.map(() => 0) : flags,
  );
  const rows = heldRows({ ...split, held }, MOST_CHECKED_ROWS, random.fork('held rows'));
  if (rows.length === 0) return null;
  const reduced = encoding.withTable(split.table);
  const checkpoints: Checkpoint[] = [];
  const check = async (network: MidasNetwork, step: number, epoch: number): Promise<void> => {
    // The same dropout at every checkpoint, so that their errors differ by the training alone.
    const passes = await passesOver(network, reduced, rows, options.passes, random.fork('passes'));
    checkpoints.push({
      step,
      epoch,
      ...judgePasses(reduced, { table: encoding.table, held, rows }, passes),
    });
  };
  return trained(
    { ...course, encoding: reduced },
    predictorsOnly,
    async () => recommend(checkpoints),
    check,
  );
}

async function generatedRows(
  network: MidasNetwork,
  encoding: Encoding,
  random: Random,
): Promise<GeneratedRows | undefined> {
  const [encoded] = await read(() => [network.generate(GENERATED_ROWS, random) ?? []].flat());
  if (!encoded) return undefined;
  const rows = chunked(Array.from(encoded), encoding.dimensions).map((row) =>
    Float32Array.from(row),
  );
  return encoding.table.columns.map(({ name }, j) => ({
    name,
    values: rows.map((row) => encoding.decode(row, j, random)),
  }));
}

/**
 * MIDAS (Lall and Robinson, 2020), numbered as in the manuscript of February 2020:
 *
 * 1. Scale numbers to [0, 1], one-hot the categories, and set the gaps to 0.
 * 2. Train an autoencoder to restore the observed cells from freshly corrupted rows.
 * 3. Find how long to train by hiding a tenth of those cells, then train again on them all.
 * 4. Each draw is one pass with dropout still on.
 */
export const imputeMidas: Imputer<MidasOptions> = withoutConstants((table, options, context) => {
  const { random, notice } = context;
  const encoding = new Encoding(table, { unitRange: true, flags: true });
  const predictorsOnly = predictorColumns(table, options.predictorsOnly);
  // Saved weights have seen every cell, and the length of further training is the user's choice.
  const split =
    options.overimpute && !context.network?.parts.length
      ? holdOut(table, HELD_SHARE, random.fork('held cells'))
      : null;

  return onEngine(context, async (fit) => {
    const first: Course = {
      fit,
      encoding,
      options,
      random: random.fork('overimputation'),
      stage: [0, 0.5],
    };
    const report = split && (await overimpute(first, split, predictorsOnly));
    if (split && !report)
      notice('There are too few observed cells to overimpute, so training ran its full length.');
    const steps = report?.recommended.step ?? options.steps;
    const final: Course = {
      ...first,
      options: { ...options, steps },
      random,
      stage: [report ? 0.5 : 0, 0.98],
    };

    return trained(final, predictorsOnly, async (network) => {
      const point = options.fills === 'point';
      const count = point ? options.passes : 1;
      const filling = {
        table,
        point,
        width: count * encoding.dimensions + options.width,
        stage: [0.98, 1] as const,
      };
      const asked = encoding.over(context.asked);
      // Table 1, lines 15–18: one pass for each completed table
      const draws = await fillDraws(context, filling, (rows) => async (noise) => {
        const pass = averagedPass(await passesOver(network, asked, rows, count, noise));
        return (i, j) =>
          encoding.decode(rowOf(pass, encoding.dimensions, i), j, point ? undefined : noise);
      });
      const generated = await generatedRows(network, encoding, random.fork('picture'));
      const picture = [
        ...pictureOf<OverimputedPart>('overimputed', report ?? undefined),
        ...pictureOf<GeneratedPart>('generated', generated),
      ];
      return { draws, picture };
    });
  });
});

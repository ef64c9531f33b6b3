// What every member of the family does around its own encoder and objective.
import { counted } from '../../../common/words.ts';
import { chunked } from '../../../math/arrays.ts';
import type { Random } from '../../../math/random.ts';
import { mean } from '../../../math/statistics.ts';
import { withParameters, type Parameters } from '../../../nn/parameters.ts';
import type { Optimising } from '../../../nn/train.ts';
import type { Table } from '../../../table/table.ts';
import type { Imputation, ImputeContext } from '../../imputer.ts';
import { fillDraws, rowsPerChunk } from '../../neural/filling.ts';
import { learningRateOf, onEngine, type Plan } from '../../neural/session.ts';
import { pictureOf } from '../../picture.ts';
import { incompleteRows, informativeRows, type ValueAt } from '../../shared/fill-sheet.ts';
import { rawRows, typeColumns } from '../likelihoods/likelihoods.ts';
import { DensityModel } from './density-model.ts';
import { Particles } from './importance.ts';
import type { Posterior } from './mixture.ts';
import type { FamilyOptions } from './options.ts';
import { posteriorPicture, type PosteriorsPart } from './picture.ts';

const TRAINING_SHARE = 0.92;
/** The incomplete rows share these, so a long table gets fewer for each row. */
const PARTICLES_IN_ALL = 2_000_000;
/** However long the table is, a row gets this many. */
const LEAST_PARTICLES = 20;
const MOST_TEST_ROWS = 5000;

export interface Member {
  plan: Omit<Plan, 'stage'>;
  posterior: Posterior;
  /** Its own way of drawing, in place of resampling particles. */
  drawer?: (
    rows: Float64Array[],
    random: Random,
    indices: number[],
  ) => Promise<(stream: Random) => Promise<ValueAt>>;
}

export interface Setting {
  parameters: Parameters;
  model: DensityModel;
  table: Table;
  trainingRows: number[];
  random: Random;
}

export function amsGrad(options: FamilyOptions): Omit<Optimising, 'variables'> {
  return { amsgrad: true, clipNorm: options.clip, learningRate: learningRateOf(options) };
}

export function imputeWithMember(
  table: Table,
  options: FamilyOptions,
  context: ImputeContext,
  build: (setting: Setting) => Member,
): Promise<Imputation> {
  const { random, notice, asked = table } = context;
  const columns = typeColumns(table, () => 'real');
  const informative = informativeRows(table);
  const testRows = new Set(
    random
      .fork('test rows')
      .sample(
        informative,
        Math.min(MOST_TEST_ROWS, Math.floor(options.testShare * informative.length)),
      ),
  );
  const trainingRows = informative.filter((row) => !testRows.has(row));
  const affordable = Math.max(
    LEAST_PARTICLES,
    Math.floor(PARTICLES_IN_ALL / incompleteRows(asked).length),
  );
  const count = Math.min(options.particles, affordable);
  if (count < options.particles) notice(`The table is long, so each row had ${count} particles.`);

  return onEngine(context, (fit) =>
    withParameters(random.fork('weights'), async (parameters) => {
      const model = new DensityModel(parameters, columns, options);
      const { plan, posterior, drawer } = build({
        parameters,
        model,
        table,
        trainingRows,
        random: random.fork('training'),
      });
      await fit({ ...plan, stage: [0, TRAINING_SHARE] });

      const width = count * Math.max(options.width, model.likelihoods.outputs.length);
      const particlesOf = async (indices: number[], stream: Random): Promise<Particles> => {
        const rows = rawRows(asked, indices);
        return Particles.draw(model, rows, await posterior(rows, stream, indices), count, stream);
      };

      const point = options.fills === 'point';
      const shared = random.fork('particles');
      const ownDraws = point ? undefined : drawer;
      const filling = {
        table,
        point,
        width: ownDraws ? 8 * options.width : width,
        stage: [TRAINING_SHARE, 1] as const,
      };
      const draws = await fillDraws(context, filling, async (chunk) => {
        const rows = rawRows(asked, chunk);
        if (ownDraws) return ownDraws(rows, shared, chunk);
        const particles = await particlesOf(chunk, shared);
        return (stream) => {
          if (point) return (i, j) => particles.bestGuess(i, j);
          const completed = rows.map((row, i) => particles.complete(i, row, stream));
          return (i, j) => completed[i][j];
        };
      });

      const evidences: number[] = [];
      for (const chunk of chunked(asked === table ? [...testRows] : [], rowsPerChunk(width))) {
        const particles = await particlesOf(chunk, shared);
        evidences.push(...chunk.map((_, i) => particles.logEvidence(i)));
      }
      if (evidences.length > 0) {
        notice(
          `The observed cells of ${counted(evidences.length, 'held-out row')} have a log-likelihood of ${mean(evidences).toFixed(2)} per row.`,
        );
      }
      const posteriors = context.illustrate
        ? await posteriorPicture(model, table, posterior, random.fork('picture'))
        : undefined;
      return { draws, picture: pictureOf<PosteriorsPart>('posteriors', posteriors) };
    }),
  );
}

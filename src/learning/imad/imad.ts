import { LacunaError } from '../../common/errors.ts';
import { counted, listed, quoted } from '../../common/words.ts';
import * as tf from '../../kernels/tf.ts';
import { argmax, chunked, gather, range } from '../../math/arrays.ts';
import { auroc } from '../../math/ranking.ts';
import { correlationOf, tally } from '../../math/statistics.ts';
import type { RunContext } from '../../models/imputer.ts';
import { encodedBatch } from '../../models/neural/encoded-batch.ts';
import { onEngine } from '../../models/neural/session.ts';
import { pictureOf } from '../../models/picture.ts';
import { Encoding } from '../../models/shared/encoding.ts';
import { Batches } from '../../nn/batches.ts';
import { Groups } from '../../nn/groups.ts';
import { withParameters } from '../../nn/parameters.ts';
import { coinFlips, read, rowOf } from '../../nn/tensors.ts';
import {
  columnNamed,
  fillableGapCount,
  makeTable,
  observedRows,
  observedValues,
  selectRows,
  type Column,
  type Table,
} from '../../table/table.ts';
import { IMPUTER } from '../options.ts';
import { asTrained, during, imputedFirst, withoutKeys } from '../preparing.ts';
import { rounded } from '../results.ts';
import type { Learner, Material } from '../task.ts';
import { isolationScores } from './isolation-forest.ts';
import { ImadModel, radiiOf } from './model.ts';
import type { ImadOptions } from './options.ts';
import { anomalyPicture, type AnomaliesPart } from './picture.ts';

const HELD_SHARE = 0.2;
const CHUNK = 1024;
/** Past this, chained equations would take far longer than ImAD itself. */
const MOST_COLUMNS_IMPUTED = 60;

function normalClass(label: Column, named: string): number {
  const code =
    named === ''
      ? argmax(tally(observedValues(label), label.levels.length))
      : label.levels.indexOf(named);
  if (code < 0)
    throw new LacunaError(
      'bad-option',
      `${quoted(label.name)} has no class ${quoted(named)}. It has ${listed(label.levels.map(quoted))}.`,
    );
  return code;
}

/** The rows to learn from. Without test rows, some normal ones are held back to judge by. */
function trainingRowsOf(
  { table, label, test }: Material,
  normal: number,
  { random, notice }: RunContext,
): number[] {
  if (!label) {
    notice('With no label it learned from every row, which works only if anomalies are rare.');
    return range(table.rowCount);
  }
  const rows = random
    .fork('held')
    .shuffled(range(table.rowCount).filter((row) => label.values[row] === normal));
  if (rows.length < 10)
    throw new LacunaError(
      'unsuitable-data',
      `imad needs at least 10 normal rows, and ${quoted(label.levels[normal])} has ${rows.length}.`,
    );
  notice(`It learned from rows of the class ${quoted(label.levels[normal])}.`);
  return test ? rows : rows.slice(Math.round(HELD_SHARE * rows.length));
}

async function baselines(
  encoding: Encoding,
  asked: Table,
  imputer: string,
  context: RunContext,
): Promise<Record<string, ArrayLike<number>>> {
  const isWide = asked.columns.length > MOST_COLUMNS_IMPUTED && imputer === IMPUTER.default;
  if (isWide) context.notice('The table is wide, so the isolation forest got mean fills.');
  const [filled] = await imputedFirst(isWide ? 'mean' : imputer, encoding.table, asked, context);
  const rowsOf = (table: Table): Float32Array[] =>
    range(table.rowCount).map((row) => encoding.encode([row], table));
  return {
    'impute, then isolation forest': isolationScores(
      rowsOf(filled.train),
      rowsOf(filled.test),
      context.random,
    ),
    'untrained norm': rowsOf(asked).map((row) => Math.hypot(...row)),
  };
}

/**
 * ImAD (Xiao and Fan, 2024). Equation numbers are those of the earlier, anonymous submission,
 * "ImAD: An end-to-end method for unsupervised anomaly detection in the presence of missing
 * values".
 *
 * 1. An imputer and a projector carry normal rows into a small ball.
 * 2. Points from a shell around it are decoded into made-up anomalies, which lose cells at random.
 *    They must return to the shell, so the imputer cannot learn to make everything look normal.
 * 3. A row's score is its distance from the centre.
 */
export const findAnomalies: Learner<ImadOptions> = async (material, options, context) => {
  const { random } = context;
  const { label, test } = material;
  const normal = label ? normalClass(label, options.normal) : NaN;
  const learned = trainingRowsOf(material, normal, context);
  const table = withoutKeys(material.table);
  const [train, asked] = asTrained(
    selectRows(table, learned),
    test ? makeTable(table.columns.map(({ name }) => columnNamed(test.table, name))) : table,
  );
  const encoding = new Encoding(train, { flags: true });
  const gapRate = fillableGapCount(train) / (train.rowCount * train.columns.length);
  const rivals = await baselines(
    encoding,
    asked,
    options.imputer,
    during(context, [0, 0.1], 'baselines'),
  );

  return onEngine(context, (fit) =>
    withParameters(random.fork('weights'), async (parameters) => {
      const model = new ImadModel(parameters, encoding.dimensions, options);
      const { spread } = new Groups(parameters, encoding.owners);
      const noise = random.fork('training');
      const batches = new Batches(range(train.rowCount), options.batch, noise);
      const loss = (): tf.Scalar => {
        // Eq. 1: X̌ = X ⊙ M, [batch, dimensions], and M, [batch, columns]
        const { values, observed } = encodedBatch(encoding, batches.next());
        // M̃, [batch, dimensions]
        const madeUpMask = spread(coinFlips(observed.shape, 1 - gapRate, noise));
        return tf.addN(
          Object.values(model.terms(values, spread(observed), madeUpMask, noise)),
        ) as tf.Scalar;
      };
      await fit({
        objectives: {
          ImAD: { variables: parameters.variables, learningRate: () => options.learningRate, loss },
        },
        steps: batches.stepsFor(options),
        stage: [0.1, 1],
      });

      const codes: Float32Array[] = [];
      for (const rows of chunked(range(asked.rowCount), CHUNK)) {
        const [own] = await read(() => [
          model.code(tf.tensor(encoding.encode(rows, asked), [rows.length, encoding.dimensions])),
        ]);
        codes.push(...rows.map((_, i) => rowOf(own, model.latent, i)));
      }
      // Eq. 12: s = ‖f(h(x̌))‖. A row is flagged where s > r₁.
      const scores = codes.map((code) => Math.hypot(...code));
      const [limit] = radiiOf(model.latent);
      const known = test ? test.label : label;
      const wasLearned = new Set(test ? [] : learned);
      const judged = known ? [...observedRows(known)].filter((row) => !wasLearned.has(row)) : [];
      const summary = Object.entries({ imad: scores, ...rivals }).map(([detector, own]) => ({
        detector,
        AUROC: rounded(auroc(gather(own, judged), (k) => known?.values[judged[k]] !== normal)),
        'correlation with imad': rounded(correlationOf(own, scores)),
      }));
      const [isolation, norm] = Object.values(rivals);
      const flagged = scores.filter((score) => score > limit).length;
      return {
        summary,
        headline: `${flagged.toLocaleString('en-US')} of ${counted(scores.length, 'row')} lie outside the normal ball. Row ${argmax(scores) + 1} is the most unusual.`,
        rows: scores.map((score, row) => ({
          row: row + 1,
          score: rounded(score),
          flagged: score > limit,
          isolationForest: rounded(isolation[row]),
          norm: rounded(norm[row]),
        })),
        highlights: { by: 'score', title: 'The most unusual rows' },
        picture: pictureOf<AnomaliesPart>(
          'anomalies',
          await anomalyPicture(model, encoding, asked, codes, random.fork('picture')),
        ),
      };
    }),
  );
};

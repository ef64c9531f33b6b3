import { counted, listed, quoted } from '../../../common/words.ts';
import { range } from '../../../math/arrays.ts';
import { withParameters } from '../../../nn/parameters.ts';
import {
  columnNamed,
  completedTable,
  gapCount,
  hasLevels,
  type Fills,
  type Table,
} from '../../../table/table.ts';
import type { Imputer } from '../../imputer.ts';
import { encodedBatch } from '../../neural/encoded-batch.ts';
import { rowsPerChunk } from '../../neural/filling.ts';
import { onEngine, within } from '../../neural/session.ts';
import { pictureOf } from '../../picture.ts';
import { binned } from '../../shared/bins.ts';
import { Encoding } from '../../shared/encoding.ts';
import { splitOffLabel, withColumnsOf } from '../../shared/label.ts';
import { BatchFills, dealRows } from '../../shared/row-batches.ts';
import { typicalFills } from '../../shared/simple-fills.ts';
import { withoutConstants } from '../../shared/without-constants.ts';
import { MOST_RULES } from './dependency-plugin.ts';
import type { DdganiOptions } from './options.ts';
import { denoisedGaps, type DenoisingPart } from './picture.ts';
import { DonorAttention } from './pre-fill.ts';
import { reverseChain } from './reverse-chain.ts';
import { affordableLeftSide, mineRules } from './rules.ts';
import { trainDdgani, type Course } from './training.ts';

const PRE_FILL_END = 0.05;
const TRAINING_END = 0.95;

function mine(
  table: Table,
  options: DdganiOptions,
  notice: (message: string) => void,
): Course['mined'] {
  const columns = range(table.columns.length).filter(
    (j) => options.dependencies && hasLevels(table.columns[j]),
  );
  const leftSide = affordableLeftSide(columns.length, options.leftSide);
  if (leftSide < options.leftSide)
    notice(
      `With so many categorical columns, a rule could have only ${counted(leftSide, 'column')} on its left.`,
    );
  const rules = mineRules(
    table.columns.map((column) => binned(column, 1)),
    columns,
    leftSide,
  );
  if (rules.length > MOST_RULES)
    notice(
      `Of ${counted(rules.length, 'mined rule')}, the ${MOST_RULES} best supported were used.`,
    );
  return { rules: rules.slice(0, MOST_RULES), columns, leftSide };
}

/**
 * DDGANI (Hao and Huang, 2024). Numbers throughout this folder follow their technical report.
 *
 * 1. Pre-fill each gap from the rows that agree with its own on correlated columns.
 * 2. Add a few steps of noise. A generator predicts the clean row, and a discriminator guesses
 *    which cells of the spliced result were observed.
 * 3. Two plugins add losses: one keeps to mined rules, and one to what helps a classifier.
 * 4. To impute, noise the pre-filled table and run the chain back down.
 */
export const imputeDdgani: Imputer<DdganiOptions> = withoutConstants((whole, options, context) => {
  const { random, signal, notice, progress } = context;
  const { label, features } = splitOffLabel(whole, notice);
  // The paper keeps the label apart. One that has gaps must be filled like any column.
  const table = label && gapCount(label) === 0 ? features : whole;
  const all = context.asked ?? whole;
  const asked = withColumnsOf(table, all);
  if (label && table === features && gapCount(columnNamed(all, label.name)) > 0)
    notice(
      `The label ${quoted(label.name)} had no gaps to learn from, so its commonest class fills them.`,
    );
  const widened = (fills: Fills): Fills[] => [
    whole.columns.map(
      (column, j) => fills[table.columns.indexOf(column)] ?? typicalFills(column, all.columns[j]),
    ),
  ];

  const donors = random.fork('donors').sample(range(table.rowCount), options.donors);
  const attention =
    options.preFill === 'mean'
      ? null
      : new DonorAttention(table, donors, {
          share: options.donorShare,
          rescale: options.preFill === 'shared',
        });
  if (attention && donors.length < table.rowCount)
    notice(
      `The pre-fill compares every pair of rows, so its donors were a random batch of ${counted(donors.length, 'row')}.`,
    );
  const preFills =
    attention?.fills((share) => progress(PRE_FILL_END * share), asked) ??
    table.columns.map((column, j) => typicalFills(column, asked.columns[j]));
  if (!options.diffusion) return { draws: widened(preFills) };

  const encoding = new Encoding(table, { unitRange: true });
  // Eq. 4, and line 1 of Algorithm 1: X′ = (1 − M) ⊙ X^A + M ⊙ X
  const preFilled = completedTable(asked, preFills);
  const isTrained = context.asked && context.network?.parts.length;
  const mined = mine(table, isTrained ? { ...options, dependencies: false } : options, notice);

  return onEngine(context, (fit) =>
    withParameters(random.fork('weights'), async (parameters) => {
      const stage = [PRE_FILL_END, TRAINING_END] as const;
      const course = {
        fit,
        parameters,
        encoding,
        preFilled,
        mined,
        options,
        random,
        signal,
        stage,
        label: options.utility ? label : null,
      };
      const { gan, dependencies } = await trainDdgani(course);

      const filling = encoding.over(context.asked);
      const sheet = new BatchFills(filling);
      const noise = random.fork('imputation');
      const batches = dealRows(
        asked.rowCount,
        Math.max(options.batch, rowsPerChunk(encoding.dimensions)),
        noise,
      );
      for (const [k, rows] of batches.entries()) {
        const average = new Float32Array(rows.length * encoding.dimensions);
        for (let pass = 0; pass < options.passes; pass++) {
          const { predicted } = await reverseChain(
            gan,
            () => encodedBatch(filling, rows, preFilled),
            noise,
          );
          predicted.forEach((value, cell) => (average[cell] += value / options.passes));
        }
        sheet.write(rows, average);
        progress(within([TRAINING_END, 1], (k + 1) / batches.length));
      }

      const rules = dependencies.records;
      const kept = rules
        .filter(({ fate }) => fate === 'kept')
        .map(({ left, right }) => `${left.join(' + ')} → ${right}`);
      if (kept.length > 0)
        notice(`The fills were steered by ${counted(kept.length, 'rule')}: ${listed(kept, 4)}.`);
      const gaps = context.illustrate
        ? await denoisedGaps(gan, { encoding, preFilled, attention }, random.fork('picture'))
        : null;
      return {
        draws: widened(sheet.fills),
        picture: gaps ? pictureOf<DenoisingPart>('denoising', { gaps, rules }) : [],
      };
    }),
  );
});

import { overimpute } from '../analysis/diagnostics/overimpute.ts';
import { gapPatterns } from '../analysis/gap-patterns.ts';
import type { Model } from '../analysis/pooling/analyse.ts';
import type { EngineUsed } from '../common/engine.ts';
import { LacunaError } from '../common/errors.ts';
import { quoted } from '../common/words.ts';
import { applyMask, type MaskChoice } from '../masks/apply-mask.ts';
import { range } from '../math/arrays.ts';
import { Random } from '../math/random.ts';
import { estimateSeconds } from '../models/estimate-time.ts';
import type { Imputation } from '../models/imputer.ts';
import type { MethodChoice } from '../models/method.ts';
import { findMethod } from '../models/registry.ts';
import { questionsOf, runMethod, type RunControl, type RunSettings } from '../models/run-method.ts';
import type { Part } from '../scores/i-score/density-ratio.ts';
import { scoreColumn } from '../scores/i-score/energy-i-score.ts';
import {
  computeIScore,
  computeIScorePart,
  joinIScoreParts,
  rowsToScore,
  scoreHalving,
  selectScoreable,
  type IScore,
  type Scoreable,
} from '../scores/i-score/i-score.ts';
import type { IScoreSettings } from '../scores/i-score/settings.ts';
import { computeSeriesScores } from '../scores/series-scores.ts';
import { computeTruthScores } from '../scores/truth-scores.ts';
import { datasetFromTable, type Dataset } from '../table/dataset.ts';
import { readCells, type InputFile } from '../table/read/cells.ts';
import { previewFile } from '../table/read/preview.ts';
import { readCompleted } from '../table/read/read-completed.ts';
import { readTable } from '../table/read/read-table.ts';
import type { ReadSettings } from '../table/read/settings.ts';
import { spiralTable, type SpiralShape } from '../table/spiral.ts';
import {
  completedTable,
  completedValues,
  fillableGapCount,
  gapCount,
  isModelled,
  selectRows,
  type Fills,
  type Table,
} from '../table/table.ts';
import { writeTables } from '../table/write/write-tables.ts';
import { isArchive, openArchive, packArchive, type Work } from './archive.ts';
import type { Experiment } from './experiment.ts';
import { fingerprint } from './fingerprint.ts';
import { linkWithData } from './link.ts';
import { loadDataset } from './load.ts';
import type { FittedRun } from './new-rows.ts';
import type { CellResult } from './sweep/results.ts';
import type { CellJob } from './sweep/score-cell.ts';
import { writeScores } from './write-scores.ts';

interface Reading {
  file: InputFile;
  settings: ReadSettings;
}

interface Imputing {
  table: Table;
  choice: MethodChoice;
  settings: RunSettings;
}

interface Scoring {
  table: Table;
  draws: Fills[];
  settings: IScoreSettings;
  seed: number;
}

function scoreable({ table, draws }: Pick<Scoring, 'table' | 'draws'>): Scoreable {
  const complete = (fills: Fills): Float64Array[] =>
    table.columns.map((column, j) => completedValues(column, fills[j]));
  return { table, draws: draws.map(complete) };
}

async function scoreHalvings(
  input: Pick<Scoring, 'settings' | 'seed'> & {
    sample: Scoreable;
    halvings: number[];
    reimpute: Omit<Imputing, 'table'> | null;
  },
  { signal }: RunControl,
): Promise<(number | null)[]> {
  const { sample, settings, seed, reimpute } = input;
  const rows = range(sample.table.rowCount);
  const scores: (number | null)[] = [];
  for (const halving of input.halvings) {
    const complete = async (half: number[], index: number): Promise<Scoreable> => {
      if (!reimpute) return selectScoreable(sample, half);
      const { choice } = reimpute;
      const part = selectRows(sample.table, half);
      const fresh = { ...reimpute.settings, seed: new Random(seed, halving, index).bits() >>> 0 };
      const { draws } = await runMethod(findMethod(choice.id), choice, part, fresh, { signal });
      return scoreable({ table: part, draws: draws });
    };
    scores.push(await scoreHalving(rows, complete, settings, seed, halving));
  }
  return scores;
}

async function readFile({ file, settings }: Reading): Promise<Dataset> {
  return readTable(await readCells(file, settings), settings);
}

/** Another tool's fills for the gaps of `masked`. */
async function readForeignDraws(input: {
  dataset: Dataset;
  masked: Table;
  file: InputFile;
}): Promise<Fills[]> {
  const { dataset, masked, file } = input;
  const draws = readCompleted({ ...dataset, table: masked }, await readCells(file));
  const [completed] = scoreable({ table: masked, draws }).draws;
  const isTrue = dataset.table.columns.every(({ values, missing }, j) =>
    values.every(
      (value, row) => missing[row] || !isModelled(masked.columns[j]) || value === completed[j][row],
    ),
  );
  if (isTrue && fillableGapCount(masked) > fillableGapCount(dataset.table)) {
    throw new LacunaError(
      `${quoted(file.name)} holds the very values that the mask hides, so it was not made from the masked table. Remove the mask, or impute the masked table.`,
    );
  }
  return draws;
}

/** Opens an experiment file. `file` supplies the data where the archive has none of its own. */
async function restoreArchive(input: {
  bytes: Uint8Array;
  file: InputFile | null;
}): Promise<Work & { dataset: Dataset }> {
  const { experiment, imported, resultsFor, ...archive } = openArchive(input.bytes);
  const file = archive.file ?? input.file;
  const dataset = await loadDataset(experiment, file, runTask);
  return { experiment, file, imported, dataset, results: resultsFor(dataset) };
}

/** All the computation that the studio and the command line ask for. Plain data in and out. */
export const TASKS = {
  fingerprint: (bytes: Uint8Array) => fingerprint(bytes),

  read: readFile,

  preview: ({ file, settings }: Reading) => previewFile(file, settings),

  readCompleted: readForeignDraws,

  /** A long form lists the original's gaps too, but is not the original. */
  countGaps: async (file: InputFile) => {
    const { table } = await readFile({ file, settings: {} });
    return table.columns.some(({ name }) => name === '.imp') ? 0 : fillableGapCount(table);
  },

  /** Whether a file looks meant as a completion of `original`: the same shape, with the gaps gone. */
  resembles: async ({ original, file }: { original: Dataset; file: InputFile }) => {
    const { table } = await readFile({ file, settings: {} });
    const names = table.columns.map(({ name }) => name);
    const extra = table.columns.length - original.table.columns.length;
    const sameShape = table.rowCount === original.table.rowCount && (extra === 0 || extra === 1);
    return names.includes('.imp') || (sameShape && fillableGapCount(table) === 0);
  },

  spiral: ({ shape, seed }: { shape: SpiralShape; seed: number }) =>
    datasetFromTable('spiral.csv', spiralTable(shape, new Random(seed, 'spiral'))),

  mask: (input: { table: Table; mask: MaskChoice; seed: number; asSeries?: boolean }) =>
    applyMask(input.table, input.mask, input.seed, input.asSeries),

  impute: ({ table, choice, settings }: Imputing, control: RunControl) =>
    runMethod(findMethod(choice.id), choice, table, settings, control),

  questions: ({ table, choice, seed }: Omit<Imputing, 'settings'> & { seed: number }) =>
    questionsOf(findMethod(choice.id), choice, table, seed),

  estimateSeconds: ({ table, choice, settings }: Imputing) =>
    estimateSeconds(findMethod(choice.id), choice, table, settings),

  /** Also returns the rows that it scored, so that the halvings need not be sent the whole table. */
  iScore: (
    input: Scoring & { parts?: (number | null)[][] },
    { onProgress }: RunControl,
  ): { iScore: IScore; sample: Scoreable } => {
    const whole = scoreable(input);
    const { settings, seed } = input;
    const sample = selectScoreable(whole, rowsToScore(input.table, settings, seed));
    return {
      iScore: input.parts
        ? joinIScoreParts(whole, settings, seed, input.parts)
        : computeIScore(whole, settings, seed, onProgress),
      sample,
    };
  },

  iScorePart: (input: Scoring & { part: Part }, { onProgress }: RunControl) =>
    computeIScorePart(scoreable(input), input.settings, input.seed, input.part, onProgress),

  halvings: scoreHalvings,

  energyIScore: (input: Imputing & { fills: Fills; column: number }, control: RunControl) =>
    scoreColumn(input, control),

  sweepCell: async (input: CellJob): Promise<CellResult> =>
    (await import('./sweep/score-cell.ts')).scoreCell(input),

  fillNewRows: async (input: FittedRun & { file: InputFile }, control: RunControl) =>
    (await import('./new-rows.ts')).fillFile(input, control),

  truthScores: (input: Omit<Scoring, 'settings'> & { truth: Table; withTransport?: boolean }) =>
    computeTruthScores(input.truth, scoreable(input), input.seed, input.withTransport),

  seriesScores: (input: Pick<Scoring, 'table' | 'draws'> & { truth: Table }) =>
    computeSeriesScores(input.truth, scoreable(input)),

  gapPatterns,

  littleTest: async (table: Table) => (await import('../analysis/little.ts')).littleTest(table),

  /** With no draws, this is complete-case analysis. */
  analyse: async ({
    table,
    draws,
    model,
    effectiveDonors,
  }: Pick<Imputation, 'draws' | 'effectiveDonors'> & { table: Table; model: Model }) => {
    const tables = draws.length > 0 ? draws.map((fills) => completedTable(table, fills)) : [table];
    const donors = table.columns.flatMap((column) =>
      (effectiveDonors ?? [])
        .filter((each) => each.column === column.name)
        .map((each) => ({ ...each, gaps: gapCount(column) })),
    );
    return (await import('../analysis/pooling/analyse.ts')).analyse(tables, model, donors);
  },

  overimpute,

  shiftFills: async (input: { table: Table; draws: Fills[]; model: Model; column: number }) =>
    (await import('../analysis/diagnostics/sensitivity.ts')).shiftFills(input),

  foldMeans: async (input: { table: Table; draws: Fills[]; column: number }) =>
    (await import('../analysis/diagnostics/fold.ts')).foldMeans(input),

  donorIntervals: async ({ choices, runs }: { choices: MethodChoice[]; runs: number }) => {
    const { simulateIntervals } = await import('../analysis/donor-simulation.ts');
    const byMethod = await Promise.all(choices.map((choice) => simulateIntervals(choice, runs)));
    return byMethod.map((intervals) => intervals.map(({ plain }) => plain));
  },

  writeTables,

  writeScores,

  linkWithData: ({ experiment, bytes }: { experiment: Experiment; bytes: Uint8Array }) =>
    linkWithData(experiment, bytes),

  isArchive,

  packArchive,

  restoreArchive,

  importedIn: (archive: Uint8Array) => openArchive(archive).imported,

  checkKernels: async (engine: EngineUsed['name'], { onProgress }: RunControl) =>
    (await import('../nn/diagnostics/check.ts')).checkKernels(engine, onProgress),

  benchmarkKernels: async (engine: EngineUsed['name'], { onProgress }: RunControl) =>
    (await import('../nn/diagnostics/benchmark.ts')).benchmarkKernels(engine, onProgress),
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export async function runTask<Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
  control: RunControl = {},
): Promise<TaskOutput<Name>> {
  control.signal?.throwIfAborted();
  const task = TASKS[name] as (input: unknown, control: RunControl) => TaskOutput<Name>;
  return task(input, control);
}

import { overimpute } from '../analysis/diagnostics/overimpute.ts';
import { gapPatterns } from '../analysis/gap-patterns.ts';
import type { Model } from '../analysis/pooling/analyse.ts';
import type { EngineUsed } from '../common/engine.ts';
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
import { datasetFromTable } from '../table/dataset.ts';
import type { InputFile } from '../table/read/cells.ts';
import {
  completedTable,
  completedValues,
  gapCount,
  selectRows,
  type Fills,
  type Table,
} from '../table/table.ts';
import { toyTable, type ToyShape } from '../table/toys.ts';
import type { LearningRequest } from './learning-job.ts';
import { LESSON_TASKS } from './lessons/tasks.ts';
import type { FittedRun } from './new-rows.ts';
import type { CellResult } from './sweep/results.ts';
import type { CellJob } from './sweep/score-cell.ts';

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

export function scoreable({ table, draws }: Pick<Scoring, 'table' | 'draws'>): Scoreable {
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

type FileTasks = (typeof import('./file-tasks.ts'))['FILE_TASKS'];

function fileTask<Name extends keyof FileTasks>(
  name: Name,
): (input: Parameters<FileTasks[Name]>[0]) => Promise<Awaited<ReturnType<FileTasks[Name]>>> {
  return async (input) =>
    ((await import('./file-tasks.ts')).FILE_TASKS[name] as (input: unknown) => never)(input);
}

/** All the computation that the studio and the command line ask for. Plain data in and out. */
export const TASKS = {
  fingerprint: fileTask('fingerprint'),
  read: fileTask('read'),
  preview: fileTask('preview'),
  readCompleted: fileTask('readCompleted'),
  countGaps: fileTask('countGaps'),
  resembles: fileTask('resembles'),
  writeTables: fileTask('writeTables'),
  writeScores: fileTask('writeScores'),
  linkWithData: fileTask('linkWithData'),
  isArchive: fileTask('isArchive'),
  packArchive: fileTask('packArchive'),
  restoreArchive: fileTask('restoreArchive'),
  importedIn: fileTask('importedIn'),

  ...LESSON_TASKS,

  spiral: ({ shape, seed }: { shape: ToyShape; seed: number }) =>
    datasetFromTable(`${shape.shape ?? 'spiral'}.csv`, toyTable(shape, new Random(seed, 'spiral'))),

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

  learn: async (input: LearningRequest, control: RunControl) =>
    (await import('./learning-job.ts')).learnFrom(input, control),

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

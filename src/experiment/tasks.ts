import { zipSync } from 'fflate';
import { applyMask, type MaskChoice } from '../masks/apply-mask.ts';
import { Random } from '../math/random.ts';
import type { MethodChoice } from '../models/method.ts';
import { findMethod } from '../models/registry.ts';
import { runMethod, type RunControl, type RunSettings } from '../models/run-method.ts';
import {
  computeIScore,
  rowsToScore,
  scoreHalving,
  selectScoreable,
  type Scoreable,
} from '../scores/i-score/i-score.ts';
import type { IScoreSettings } from '../scores/i-score/settings.ts';
import { computeTruthScores } from '../scores/truth-scores.ts';
import { datasetFromTable, type Dataset } from '../table/dataset.ts';
import { readCompleted } from '../table/read/read-completed.ts';
import { readTable, type InputFile } from '../table/read/read-table.ts';
import type { ReadSettings } from '../table/read/settings.ts';
import { spiralTable, type SpiralShape } from '../table/spiral.ts';
import { completedValues, selectRows, type Fills, type Table } from '../table/table.ts';
import type { Completion } from '../table/write/completed-text.ts';
import { writeCsv, type CsvSettings, type Written } from '../table/write/csv.ts';
import { fingerprint } from './fingerprint.ts';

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
  input: Scoring & { halvings: number[]; reimpute: Omit<Imputing, 'table'> | null },
  { signal }: RunControl,
): Promise<(number | null)[]> {
  const { table, settings, seed, reimpute } = input;
  const whole = scoreable(input);
  const rows = rowsToScore(table, settings, seed);
  const scores: (number | null)[] = [];
  for (const halving of input.halvings) {
    const complete = async (half: number[], index: number): Promise<Scoreable> => {
      if (!reimpute) return selectScoreable(whole, half);
      const { choice } = reimpute;
      const part = selectRows(table, half);
      const fresh = { ...reimpute.settings, seed: new Random(seed, halving, index).bits() >>> 0 };
      const { draws } = await runMethod(findMethod(choice.id), choice, part, fresh, { signal });
      return scoreable({ table: part, draws: draws.slice(0, input.draws.length) });
    };
    scores.push(await scoreHalving(rows, complete, settings, seed, halving));
  }
  return scores;
}

/** All the computation that the studio and the command line ask for. Plain data in and out. */
export const TASKS = {
  fingerprint: (bytes: Uint8Array) => fingerprint(bytes),

  read: ({ file, settings }: { file: InputFile; settings: ReadSettings }) =>
    readTable(file, settings),

  readCompleted: ({ original, file }: { original: Dataset; file: InputFile }) =>
    readCompleted(original, file),

  spiral: ({ shape, seed }: { shape: SpiralShape; seed: number }) =>
    datasetFromTable('spiral.csv', spiralTable(shape, new Random(seed, 'spiral'))),

  mask: ({ table, mask, seed }: { table: Table; mask: MaskChoice; seed: number }) =>
    applyMask(table, mask, seed),

  impute: ({ table, choice, settings }: Imputing, control: RunControl) =>
    runMethod(findMethod(choice.id), choice, table, settings, control),

  iScore: (input: Scoring, { onProgress }: RunControl) =>
    computeIScore(scoreable(input), input.settings, input.seed, onProgress),

  halvings: scoreHalvings,

  truthScores: (input: Omit<Scoring, 'settings'> & { truth: Table }) =>
    computeTruthScores(input.truth, scoreable(input), input.seed),

  writeCsv: (input: Completion & CsvSettings) => writeCsv(input, input),

  writeZip: (input: Omit<Completion, 'fills'> & CsvSettings & { draws: Fills[] }): Written => {
    const tables = input.draws.map((fills) => writeCsv({ ...input, fills }, input));
    const files = tables.map(({ bytes }, draw) => [`imputed-${draw + 1}.csv`, bytes]);
    return { bytes: zipSync(Object.fromEntries(files)), notices: tables[0].notices };
  },

  checkKernels: async () => (await import('../nn/kernel-check.ts')).checkKernels(),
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

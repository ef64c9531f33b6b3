import { counted } from '../common/words.ts';
import { gather, range } from '../math/arrays.ts';
import { Random } from '../math/random.ts';
import { mean, scaleOf, standardised } from '../math/statistics.ts';
import { hasLevels, isModelled, observedValues, type Table } from '../table/table.ts';
import { energyDistance } from './energy.ts';
import type { Scoreable } from './i-score/i-score.ts';

/** The energy distance visits every pair of rows, so longer tables are sampled. */
const MAX_ENERGY_ROWS = 2500;

/** Lower is better for each. Null where no hidden cell is of the kind that it measures. */
export interface TruthScores {
  rmse: number | null;
  mae: number | null;
  categoryError: number | null;
  crps: number | null;
  energy: number | null;
  notices: string[];
}

/** The unbiased estimate of a forecast's CRPS, from its draws' errors. With one draw, |error|. */
export function crps(errors: number[]): number {
  const count = errors.length;
  const sorted = errors.toSorted((a, b) => a - b);
  const pairGaps = sorted.reduce((total, error, i) => total + (2 * i - count + 1) * error, 0);
  return mean(errors.map(Math.abs)) - (count > 1 ? pairGaps / (count * (count - 1)) : 0);
}

function meanEnergy(truth: Table, { table, draws }: Scoreable, rows: number[]): number {
  const used = range(table.columns.length).filter((j) => isModelled(table.columns[j]));
  const nominal = used.map((j) => hasLevels(truth.columns[j]));
  const scales = used.map((j) => scaleOf(observedValues(truth.columns[j])));
  const cloud = (columns: Float64Array[]): { columns: Float64Array[]; nominal: boolean[] } => ({
    nominal,
    columns: columns.map((values, k) => (nominal[k] ? values : standardised(values, scales[k]))),
  });
  return mean(
    draws.map((draw) => {
      const filled = used.map((j) => gather(draw[j], rows));
      // A cell that the file itself lacks has no truth. It gets the same fill on both sides.
      const known = used.map((j, k) =>
        gather(truth.columns[j].values, rows).map((v, i) => (Number.isNaN(v) ? filled[k][i] : v)),
      );
      return energyDistance(cloud(known), cloud(filled));
    }),
  );
}

/** Errors on the cells that a mask hid, in the true columns' standard deviations, mean of draws. */
export function computeTruthScores(truth: Table, input: Scoreable, seed: number): TruthScores {
  const { table, draws } = input;
  const squares = draws.map(() => 0);
  const totals = { numbers: 0, absolute: 0, crps: 0, categories: 0, wrong: 0 };
  truth.columns.forEach((column, j) => {
    if (!isModelled(table.columns[j])) return;
    const { spread } = scaleOf(observedValues(column));
    for (let row = 0; row < truth.rowCount; row++) {
      if (column.missing[row] || !table.columns[j].missing[row]) continue;
      const errors = draws.map((draw) => (draw[j][row] - column.values[row]) / spread);
      if (hasLevels(column)) {
        totals.categories++;
        totals.wrong += mean(errors.map((error) => Number(error !== 0)));
      } else {
        totals.numbers++;
        totals.absolute += mean(errors.map(Math.abs));
        totals.crps += crps(errors);
        errors.forEach((error, draw) => (squares[draw] += error * error));
      }
    }
  });

  const { numbers, categories } = totals;
  const rows = new Random(seed, 'energy').sample(range(truth.rowCount), MAX_ENERGY_ROWS);
  const sampled = `The energy distance used a random sample of ${counted(rows.length, 'row')}.`;
  return {
    rmse: numbers > 0 ? mean(squares.map((total) => Math.sqrt(total / numbers))) : null,
    mae: numbers > 0 ? totals.absolute / numbers : null,
    crps: numbers > 0 ? totals.crps / numbers : null,
    categoryError: categories > 0 ? totals.wrong / categories : null,
    energy: numbers + categories > 0 ? meanEnergy(truth, input, rows) : null,
    notices: rows.length < truth.rowCount ? [sampled] : [],
  };
}

// The error measures of the papers, which differ from the studio's own.
import { applyMask } from '../../src/masks/apply-mask.ts';
import { extent, mean } from '../../src/math/statistics.ts';
import {
  gapRows,
  hasLevels,
  makeTable,
  observedValues,
  type Column,
  type Fills,
  type Table,
} from '../../src/table/table.ts';

export interface Case {
  truth: Table;
  masked: Table;
}

export function mcarCase(truth: Table, rate: number, seed: number): Case {
  return { truth, masked: applyMask(truth, { id: 'mcar', options: { rate } }, seed).table };
}

/** The last column becomes the label, and stays complete. */
export function labelledCase({ columns }: Table, rate: number, seed: number): Case {
  const label: Column = { ...columns[columns.length - 1], role: 'label' };
  const { truth, masked } = mcarCase(makeTable(columns.slice(0, -1)), rate, seed);
  return {
    truth: makeTable([...truth.columns, label]),
    masked: makeTable([...masked.columns, label]),
  };
}

/** For each column, fill − truth at every hidden cell, divided by `unit`. */
export function errorsIn(
  { truth, masked }: Case,
  fills: Fills,
  unit: (column: Column) => number,
): number[][] {
  return truth.columns.map((column, j) => {
    const size = unit(column);
    return Array.from(
      gapRows(masked.columns[j]),
      (row, k) => (fills[j][k] - column.values[row]) / size,
    ).filter((error) => !Number.isNaN(error));
  });
}

export function rangeOf(column: Column): number {
  const [low, high] = extent(observedValues(column));
  return high - low || 1;
}

export function meanAbsolute(errors: number[]): number {
  return mean(errors.map(Math.abs));
}

export function rootMeanSquare(errors: number[]): number {
  return Math.sqrt(mean(errors.map((error) => error * error)));
}

/** Each column's RMSE over its range, its share of wrong categories, or its mean rank error over its levels. */
export function columnErrors(study: Case, fills: Fills): number[] {
  return errorsIn(study, fills, () => 1).map((errors, j) => {
    const column = study.truth.columns[j];
    if (column.type === 'ordinal') return meanAbsolute(errors) / column.levels.length;
    return hasLevels(column)
      ? mean(errors.map((error) => Number(error !== 0)))
      : rootMeanSquare(errors) / rangeOf(column);
  });
}

/** The mean of the draws in each gap. For numbers only. */
export function meanOfDraws(draws: Fills[]): Fills {
  return draws[0].map((values, j) => values.map((_, k) => mean(draws.map((fills) => fills[j][k]))));
}

/** The mean of a measure over cases, each with its own seed. */
export async function averaged<Item>(
  cases: Item[],
  measure: (each: Item, seed: number) => Promise<number[]>,
): Promise<number[]> {
  const all: number[][] = [];
  for (const [seed, each] of cases.entries()) all.push(await measure(each, seed));
  return all[0].map((_, k) => mean(all.map((values) => values[k])));
}

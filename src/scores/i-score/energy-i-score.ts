// The energy I-Score of Näf, Grzesiak and Scornet, "How to rank imputation methods?".
import { range } from '../../math/arrays.ts';
import { sum } from '../../math/statistics.ts';
import { gapCount, isModelled, type Table } from '../../table/table.ts';

export const LEAST_CELLS = 10;

export interface ColumnScore {
  column: number;
  /** p·(1 − p), for the column's share p of gaps. */
  weight: number;
  /** Its energy score, which is lower for better draws. Null if the column could not be judged. */
  score: number | null;
}

/** The columns with enough gaps to learn from, and enough observed cells to judge by. */
export function scorableColumns({ columns, rowCount }: Table): number[] {
  const modelled = range(columns.length).filter((j) => isModelled(columns[j]));
  return modelled.length < 2
    ? []
    : modelled.filter(
        (j) => Math.min(gapCount(columns[j]), rowCount - gapCount(columns[j])) >= LEAST_CELLS,
      );
}

/** The negative of the columns' weighted mean, so that higher is better. */
export function energyIScore(columns: ColumnScore[]): number | null {
  const judged = columns.filter(({ score }) => score !== null);
  return judged.length === 0
    ? null
    : -sum(judged.map(({ score, weight }) => (score ?? 0) * weight)) /
        sum(judged.map(({ weight }) => weight));
}

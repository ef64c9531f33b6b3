import { makeTable, type Column } from '../../../table/table.ts';
import type { Point } from '../../plots/chart.ts';
import { chooseRows } from '../../plots/scatter-figure.ts';

/** The rows that have both columns, or a sample of them, as a backdrop. */
export function observedPoints([x, y]: Column[]): Point[] {
  return chooseRows(makeTable([x, y]), [0, 1]).observed.map((row) => [
    x.values[row],
    y.values[row],
  ]);
}

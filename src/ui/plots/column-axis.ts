import type { LayoutAxis } from 'plotly.js';
import { range } from '../../math/arrays.ts';
import { avalanche } from '../../math/random.ts';
import { formatValue, type ColumnSource } from '../../table/dataset.ts';
import { hasLevels, type Column } from '../../table/table.ts';
import { plainLabel } from './plotly.ts';

const MOST_CATEGORY_TICKS = 12;

/** The range and ticks for a column whose values span `low` to `high`. */
export function columnAxis(
  column: Column,
  source: ColumnSource,
  [low, high]: [number, number],
): Partial<LayoutAxis> & { range: [number, number] } {
  if (hasLevels(column)) {
    const stride = Math.ceil(column.levels.length / MOST_CATEGORY_TICKS);
    const tickvals = range(column.levels.length).filter((level) => level % stride === 0);
    const ticktext = tickvals.map((level) => plainLabel(column.levels[level], 9));
    return { range: [-0.6, column.levels.length - 0.4], tickvals, ticktext };
  }
  const padding = (high - low) * 0.05 || 1;
  const limits: [number, number] = [low - padding, high + padding];
  if (column.type !== 'date') return { range: limits, nticks: 6 };
  const tickvals = [0.15, 0.5, 0.85].map((share) => low + share * (high - low));
  return {
    range: limits,
    tickvals,
    ticktext: tickvals.map((day) => formatValue(day, column, source).slice(0, 10)),
  };
}

/** A fixed offset between −0.5 and 0.5 for each row and axis. */
export function jitter(row: number, salt: number): number {
  return avalanche(2 * row + salt + 1) / 2 ** 32;
}

/** Where a value is drawn. Categories are spread out a little, by the same amount in every panel. */
export function plotPosition(column: Column, value: number, row: number, salt: number): number {
  return hasLevels(column) ? value + 0.6 * jitter(row, salt) : value;
}

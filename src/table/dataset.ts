import { formatDate, type DateStyle } from './dates.ts';
import { formatNumber, PLAIN_NUMBERS, type NumberStyle } from './numbers.ts';
import type { ColumnSettings, Encoding } from './read/settings.ts';
import { hasLevels, type Column, type Table } from './table.ts';
import { packText, type TextColumn } from './text-column.ts';

/** How a column was written, so that it can be written back the same way. */
export interface ColumnSource {
  /** The header cell as it was read. It may be empty, or the same as another. */
  heading: string;
  cells: TextColumn;
  numbers: NumberStyle;
  dates: DateStyle | null;
}

export interface Dialect {
  separator: string;
  newline: string;
  encoding: Encoding;
  byteOrderMark: boolean;
  workbook: { sheets: string[]; sheet: string } | null;
  /** The line or sheet row that holds the names, from 1; 0 when there is none. */
  headerRow: number;
}

/** Something that only the user can decide. Until they do, the first answer stands. */
export interface Question {
  column: string;
  text: string;
  answers: { label: string; settings: ColumnSettings }[];
}

/** A table together with the text that it came from. */
export interface Dataset {
  name: string;
  table: Table;
  sources: ColumnSource[];
  dialect: Dialect;
  /** The spellings that were read as gaps, with how often each occurred. */
  gapTokens: { token: string; count: number }[];
  notices: string[];
  questions: Question[];
}

export const PLAIN_CSV: Dialect = {
  separator: ',',
  newline: '\n',
  encoding: 'utf-8',
  byteOrderMark: false,
  workbook: null,
  headerRow: 1,
};

/** A value in its column's own spelling. */
export function formatValue(
  value: number,
  column: Column,
  { numbers, dates }: Pick<ColumnSource, 'numbers' | 'dates'>,
): string {
  if (Number.isNaN(value)) return '';
  if (hasLevels(column)) return column.levels[value];
  return dates ? formatDate(value, dates) : formatNumber(value, column.decimals, numbers);
}

/** A generated table, as if it had been read from a plain CSV. */
export function datasetFromTable(name: string, table: Table): Dataset {
  const sources = table.columns.map((column) => {
    const style = { numbers: PLAIN_NUMBERS, dates: null };
    const cells = Array.from(column.values, (value) => formatValue(value, column, style));
    return { ...style, heading: column.name, cells: packText(cells) };
  });
  return { name, table, sources, dialect: PLAIN_CSV, gapTokens: [], notices: [], questions: [] };
}

// Rows that spreadsheets put around the data, which would spoil it if they were read as cases.
import { quoted } from '../../common/words.ts';
import { sum } from '../../math/statistics.ts';
import { looksNumeric, parseNumber } from '../numbers.ts';
import type { Grid } from './grid.ts';

const TOTAL = /^(grand )?(totals?|sum|summe|gesamt|totaal|totale):?$/i;
const UNIT = /^[[(]?[\p{L}%°µ$€£][\p{L}\d%°²³/ .^*-]{0,11}[\])]?$/u;
const ROWS_COMPARED = 50;

/** Below the header, a unit over every column of numbers that it labels, and over two or more. */
function startsWithUnits(rows: string[][], isGap: (cell: string) => boolean): boolean {
  const labelled = rows[0].flatMap((cell, j) => {
    const below = rows
      .slice(1, ROWS_COMPARED)
      .map((row) => row[j].trim())
      .filter((other) => !isGap(other));
    return !isGap(cell.trim()) && below.length > 1 && below.every(looksNumeric)
      ? [cell.trim()]
      : [];
  });
  return labelled.length > 1 && labelled.every((cell) => UNIT.test(cell) && !/^inf/i.test(cell));
}

/** A last row that is called a total, and in some column really is one. */
function endsWithTotal(rows: string[][]): boolean {
  const last = rows[rows.length - 1].map((cell) => cell.trim());
  if (!last.some((cell) => TOTAL.test(cell))) return false;
  return last.some((cell, j) =>
    (['.', ','] as const).some((mark) => {
      const total = sum(
        rows.slice(0, -1).map((row) => parseNumber(row[j]?.trim() ?? '', mark) || 0),
      );
      return total !== 0 && Math.abs(parseNumber(cell, mark) / total - 1) < 1e-3;
    }),
  );
}

export function dropFurniture(
  { rows, lines }: Grid,
  width: number,
  isGap: (cell: string) => boolean,
  notices: string[],
): Grid {
  if (rows.length < 3) return { rows, lines };
  const start = Number(
    startsWithUnits(
      rows.slice(0, ROWS_COMPARED).map((row) => row.slice(0, width)),
      isGap,
    ),
  );
  const end = rows.length - Number(endsWithTotal(rows));
  if (start > 0)
    notices.push(
      `Skipped line ${lines[0]}, which holds units: ${quoted(rows[0].filter(Boolean).join(', '))}.`,
    );
  if (end < rows.length) notices.push(`Skipped line ${lines[end]}, which holds totals.`);
  return { rows: rows.slice(start, end), lines: lines.slice(start, end) };
}

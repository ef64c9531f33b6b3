// Rows that spreadsheets put around the data, which would spoil it if they were read as cases.
import { listed, quoted } from '../../common/words.ts';
import { mean, sum } from '../../math/statistics.ts';
import { looksNumeric, parseNumber } from '../numbers.ts';
import { isBlank, type Grid } from './grid.ts';

const TOTAL = /^(grand )?(totals?|sum|summe|gesamt|totaal|totale):?$/i;
const AVERAGE = /^(mean|average|avg|mittelwert|moyenne|media):?$/i;
const FOOTNOTE = /^((sources?|notes?|quelle|fuente|fonte) ?:|[*©†] ?\p{L}.* )/iu;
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

/** A last row that is called a total or a mean, and in some column really is one. */
function endsWithSummary(rows: string[][]): boolean {
  const last = rows[rows.length - 1].map((cell) => cell.trim());
  const isTotal = last.some((cell) => TOTAL.test(cell));
  if (!isTotal && !last.some((cell) => AVERAGE.test(cell))) return false;
  return last.some((cell, j) =>
    (['.', ','] as const).some((mark) => {
      const values = rows
        .slice(0, -1)
        .map((row) => parseNumber(row[j]?.trim() ?? '', mark))
        .filter(Number.isFinite);
      const summary = isTotal ? sum(values) : mean(values);
      // A mean is usually rounded.
      const tolerance = isTotal ? 1e-3 : 1e-2;
      return summary !== 0 && Math.abs(parseNumber(cell, mark) / summary - 1) < tolerance;
    }),
  );
}

/** Drops lines such as `Source: …` from the end of a table of several columns. */
export function dropFootnotes({ rows, lines }: Grid, width: number, notices: string[]): Grid {
  const isNote = (row: string[]): boolean =>
    width > 1 && FOOTNOTE.test(row[0].trim()) && row.slice(1).every(isBlank);
  const end = rows.findLastIndex((row) => !isNote(row) && !row.every(isBlank)) + 1;
  const notes = rows.slice(end).filter(isNote);
  if (notes.length === 0) return { rows, lines };
  notices.push(`Skipped ${listed(notes.map(([text]) => quoted(text)))} below the table.`);
  return { rows: rows.slice(0, end), lines: lines.slice(0, end) };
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
  const end = rows.length - Number(endsWithSummary(rows));
  if (start > 0)
    notices.push(
      `Skipped line ${lines[0]}, which holds units: ${quoted(rows[0].filter(Boolean).join(', '))}.`,
    );
  if (end < rows.length) notices.push(`Skipped line ${lines[end]}, which holds totals or means.`);
  return { rows: rows.slice(start, end), lines: lines.slice(start, end) };
}

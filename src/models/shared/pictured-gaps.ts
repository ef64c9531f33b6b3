import type { Random } from '../../math/random.ts';
import { gapRows, type Table } from '../../table/table.ts';

const MOST_GAPS = 48;

/** A gap that a picture can show. It names its column, since the method's table may lack others. */
export interface Gap {
  row: number;
  column: string;
}

/** A random few of the gaps, shared evenly among the columns. */
export function picturedGaps(
  { columns }: Table,
  random: Random,
  most = MOST_GAPS,
): (Gap & { index: number })[] {
  const holed = columns.filter(({ missing }) => missing.includes(1));
  const each = Math.max(1, Math.floor(most / holed.length));
  return holed.slice(0, most).flatMap((column) =>
    random
      .sample(gapRows(column), each)
      .sort((a, b) => a - b)
      .map((row) => ({ row, column: column.name, index: columns.indexOf(column) })),
  );
}

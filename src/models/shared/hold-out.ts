import type { Random } from '../../math/random.ts';
import { eraseCells, observedRows, type Table } from '../../table/table.ts';

export interface HoldOut {
  /** Without the held cells. */
  table: Table;
  /** For each column, 1 where a cell is held. */
  held: Uint8Array[];
}

/** Sets a share of each column's observed cells aside, so that a fit can be judged on them. */
export function holdOut(table: Table, share: number, random: Random): HoldOut {
  const held = table.columns.map((column) => {
    const rows = observedRows(column);
    const flags = new Uint8Array(table.rowCount);
    for (const row of random.sample(rows, Math.floor(share * rows.length))) flags[row] = 1;
    return flags;
  });
  return { table: eraseCells(table, held), held };
}

/** A random sample of the rows that hold a held cell. */
export function heldRows({ held }: HoldOut, most: number, random: Random): number[] {
  const rows = [...held[0].keys()].filter((row) => held.some((flags) => flags[row]));
  return random.sample(rows, most);
}

/** A column's cells in one string, which crosses to and from a worker far faster than an array. */
export interface TextColumn {
  text: string;
  /** Cell i ends at `ends[i]`, and starts where the one before it ends. */
  ends: Uint32Array;
}

export function packText(cells: string[]): TextColumn {
  const ends = new Uint32Array(cells.length);
  let end = 0;
  cells.forEach((cell, row) => (ends[row] = end += cell.length));
  return { text: cells.join(''), ends };
}

export function textAt({ text, ends }: TextColumn, row: number): string {
  return text.slice(row === 0 ? 0 : ends[row - 1], ends[row]);
}

export function unpackText(column: TextColumn): string[] {
  return Array.from(column.ends, (_, row) => textAt(column, row));
}

import type { Column } from './table.ts';

/** The rows that lack exactly the same columns. */
export interface Pattern {
  /** Indices of the missing columns; empty for the complete rows. */
  missing: number[];
  rows: number[];
}

/** The patterns, in order of first appearance. */
export function findPatterns(columns: Column[]): Pattern[] {
  const patterns = new Map<string, Pattern>();
  for (let row = 0; row < (columns[0]?.missing.length ?? 0); row++) {
    const missing: number[] = [];
    for (let j = 0; j < columns.length; j++) if (columns[j].missing[row]) missing.push(j);
    const key = missing.join();
    const pattern = patterns.get(key);
    if (pattern) pattern.rows.push(row);
    else patterns.set(key, { missing, rows: [row] });
  }
  return [...patterns.values()];
}

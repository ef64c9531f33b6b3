import { sum } from '../math/statistics.ts';
import { findPatterns } from '../table/patterns.ts';
import type { Table } from '../table/table.ts';

const PATTERNS_KEPT = 15;

export interface GapPatterns {
  /** The most frequent patterns, each as the indices of its missing columns. */
  commonest: { missing: number[]; rows: number }[];
  patternCount: number;
  /** How many rows have one of the other patterns. */
  otherRows: number;
  completeRows: number;
}

export function gapPatterns({ columns }: Table): GapPatterns {
  const patterns = findPatterns(columns).map(({ missing, rows }) => ({
    missing,
    rows: rows.length,
  }));
  patterns.sort((a, b) => b.rows - a.rows || a.missing.length - b.missing.length);
  return {
    commonest: patterns.slice(0, PATTERNS_KEPT),
    patternCount: patterns.length,
    otherRows: sum(patterns.slice(PATTERNS_KEPT).map(({ rows }) => rows)),
    completeRows: patterns.find(({ missing }) => missing.length === 0)?.rows ?? 0,
  };
}

import type { Table } from '../../table/table.ts';
import { MAX_INDICATORS } from './terms.ts';

const MOST_COORDINATES = 200;

/** The objection of the methods that hold a full covariance matrix. */
export function tooWide({ columns }: Table): string | null {
  const width = columns.reduce(
    (total, { type, levels }) =>
      total + (type === 'categorical' ? Math.min(levels.length - 1, MAX_INDICATORS) : 1),
    0,
  );
  return width > MOST_COORDINATES
    ? `Its columns and categories come to ${width} variables, and the limit is ${MOST_COORDINATES}.`
    : null;
}

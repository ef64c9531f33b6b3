import { argmax, range } from '../../math/arrays.ts';
import type { Random } from '../../math/random.ts';
import { extent, isConstant, scaleOf, type Scale } from '../../math/statistics.ts';
import { hasLevels, observedCodes, observedValues, type Table } from '../../table/table.ts';
import { withColumnsOf } from './label.ts';

const KINDS = ['number', 'flag', 'category'] as const;

/** Where one column sits in an encoded row. */
export interface Span {
  /** A flag is a column of two categories in one coordinate, which is 1 for the second. */
  kind: (typeof KINDS)[number];
  start: number;
  width: number;
  /** The observed categories; none for a number. */
  codes: number[];
  scale: Scale;
  constant: boolean;
}

export interface EncodingStyle {
  /** Numbers run from 0 to 1, instead of being standardised. */
  unitRange?: boolean;
  flags?: boolean;
}

export function unitScaleOf(values: ArrayLike<number>): Scale {
  const [low, high] = extent(values);
  return { centre: low, spread: high - low || 1 };
}

/** A table with more coordinates than this is encoded afresh for each batch, to save memory. */
const MOST_KEPT = 2 ** 24;

function pickRows(all: Float32Array, width: number, rows: readonly number[]): Float32Array {
  const picked = new Float32Array(rows.length * width);
  for (let i = 0, to = 0; i < rows.length; i++)
    for (let from = rows[i] * width, end = from + width; from < end;) picked[to++] = all[from++];
  return picked;
}

/** A table as a neural network reads it: scaled numbers first, then flags, then one-hot categories. */
export class Encoding {
  readonly table: Table;
  readonly dimensions: number;
  /** How many of the leading coordinates are numbers. */
  readonly numbers: number;
  /** One for each column. */
  readonly spans: readonly Span[];
  /** The column of each coordinate. */
  readonly owners: number[] = [];
  private readonly style: EncodingStyle;
  private readonly encoded = new WeakMap<Table, Float32Array>();

  constructor(table: Table, style: EncodingStyle = {}, layout?: readonly Span[]) {
    const { unitRange, flags } = style;
    this.style = style;
    this.table = table;
    this.spans = table.columns.map((column, j): Span => {
      const observed = observedValues(column);
      const codes = layout?.[j].codes ?? (hasLevels(column) ? observedCodes(column) : []);
      const kind =
        codes.length === 0 ? 'number' : flags && codes.length === 2 ? 'flag' : 'category';
      const scale = unitRange ? unitScaleOf(observed) : scaleOf(observed);
      const width = kind === 'category' ? codes.length : 1;
      return { kind, start: 0, width, codes, scale, constant: isConstant(observed) };
    });
    for (const kind of KINDS) {
      this.spans.forEach((span, j) => {
        if (span.kind !== kind) return;
        span.start = this.owners.length;
        this.owners.push(...range(span.width).map(() => j));
      });
    }
    this.dimensions = this.owners.length;
    this.numbers = this.spans.filter(({ kind }) => kind === 'number').length;
  }

  /** The same layout over a table with more gaps, and scales from its cells alone. */
  withTable(table: Table): Encoding {
    return new Encoding(table, this.style, this.spans);
  }

  /** The same layout and scales over other rows, if there are any. `table` may have more columns. */
  over(table: Table | undefined): Encoding {
    if (!table) return this;
    const other = this.withTable(withColumnsOf(this.table, table));
    other.spans.forEach((span, j) => Object.assign(span, this.spans[j]));
    return other;
  }

  /** Every row, encoded. */
  get values(): Float32Array {
    return this.whole(this.table);
  }

  private whole(source: Table): Float32Array {
    const all = this.encoded.get(source) ?? this.encodeAfresh(range(source.rowCount), source);
    this.encoded.set(source, all);
    return all;
  }

  /** Some rows, with zeros in the gaps. `source` may be another table of the same columns. */
  encode(rows: readonly number[], source = this.table): Float32Array {
    if (source.rowCount * this.dimensions > MOST_KEPT) return this.encodeAfresh(rows, source);
    return pickRows(this.whole(source), this.dimensions, rows);
  }

  private encodeAfresh(rows: readonly number[], source: Table): Float32Array {
    const encoded = new Float32Array(rows.length * this.dimensions);
    this.spans.forEach(({ kind, start, codes, scale }, j) => {
      for (let i = 0; i < rows.length; i++) {
        const value = source.columns[j].values[rows[i]];
        if (Number.isNaN(value)) continue;
        const cell = i * this.dimensions + start;
        if (kind === 'number') encoded[cell] = (value - scale.centre) / scale.spread;
        else if (kind === 'flag') encoded[cell] = codes.indexOf(value);
        else encoded[cell + codes.indexOf(value)] = 1;
      }
    });
    return encoded;
  }

  /** For some rows, 1 for each column that is observed. */
  observed(rows: readonly number[]): Float32Array {
    const { columns } = this.table;
    const flags = new Float32Array(rows.length * columns.length);
    columns.forEach(({ missing }, j) => {
      for (let i = 0; i < rows.length; i++) flags[i * columns.length + j] = 1 - missing[rows[i]];
    });
    return flags;
  }

  /** An encoded row's entries for each of a column's categories. */
  shares(row: Float32Array, column: number): Float32Array {
    const { kind, start, width } = this.spans[column];
    return kind === 'flag'
      ? Float32Array.of(1 - row[start], row[start])
      : row.subarray(start, start + width);
  }

  /**
   * One column's value in an encoded row. A category is the one with the largest coordinate or,
   * given a random stream, is drawn with its coordinate as its chance.
   */
  decode(row: Float32Array, column: number, random?: Random): number {
    const { kind, start, codes, scale, constant } = this.spans[column];
    const shares = this.shares(row, column);
    // A broken sample must reach the contract's check, not pass as the first category.
    if (!shares.every(Number.isFinite)) return NaN;
    if (kind !== 'number') return codes[random ? random.weighted(shares) : argmax(shares)];
    return constant ? scale.centre : scale.centre + scale.spread * row[start];
  }
}

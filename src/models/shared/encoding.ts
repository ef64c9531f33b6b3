import { argmax } from '../../math/arrays.ts';
import { isConstant, scaleOf, type Scale } from '../../math/statistics.ts';
import { hasLevels, observedValues, type Table } from '../../table/table.ts';

/** Where one column sits in an encoded row. */
export interface Span {
  start: number;
  width: number;
}

interface Coder extends Span {
  /** The observed categories, one for each coordinate; null for a number. */
  codes: number[] | null;
  scale: Scale;
  constant: boolean;
}

/** A table as a neural network reads it: standardised numbers first, then one-hot categories. */
export class Encoding {
  readonly dimensions: number;
  /** How many of the leading coordinates are numbers. */
  readonly numbers: number;
  /** Row by row, with zeros in the gaps. */
  readonly values: Float32Array;
  private readonly coders: Coder[];

  constructor({ columns, rowCount }: Table) {
    this.numbers = columns.filter((column) => !hasLevels(column)).length;
    const next = { number: 0, category: this.numbers };
    this.coders = columns.map((column) => {
      const observed = observedValues(column);
      const codes = hasLevels(column) ? [...new Set(observed)].sort((a, b) => a - b) : null;
      const kind = codes ? 'category' : 'number';
      const span = { start: next[kind], width: codes?.length ?? 1 };
      next[kind] += span.width;
      return { ...span, codes, scale: scaleOf(observed), constant: isConstant(observed) };
    });
    this.dimensions = next.category;

    this.values = new Float32Array(rowCount * this.dimensions);
    this.coders.forEach(({ start, codes, scale }, j) => {
      columns[j].values.forEach((value, row) => {
        if (columns[j].missing[row]) return;
        const cell = row * this.dimensions + start;
        if (codes) this.values[cell + codes.indexOf(value)] = 1;
        else this.values[cell] = (value - scale.centre) / scale.spread;
      });
    });
  }

  get spans(): readonly Span[] {
    return this.coders;
  }

  /** One column's value in an encoded row. A category is the one with the largest coordinate. */
  decode(row: Float32Array, column: number): number {
    const { start, width, codes, scale, constant } = this.coders[column];
    const coordinates = row.subarray(start, start + width);
    // A broken sample must reach the contract's check, not pass as the first category.
    if (!coordinates.every(Number.isFinite)) return NaN;
    if (codes) return codes[argmax(coordinates)];
    return constant ? scale.centre : scale.centre + scale.spread * row[start];
  }
}

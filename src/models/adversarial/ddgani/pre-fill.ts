// The attention pre-fill, which learns nothing: each gap is a weighted average of similar rows.
import { argmax, knownOf, range } from '../../../math/arrays.ts';
import { extent, softmax, sum } from '../../../math/statistics.ts';
import { hasLevels, observedValues, type Fills, type Table } from '../../../table/table.ts';
import { binned } from '../../shared/bins.ts';
import { FillSheet, incompleteRows } from '../../shared/fill-sheet.ts';
import { typicalValue } from '../../shared/simple-fills.ts';

const BINS = 20;

export interface Donor {
  row: number;
  weight: number;
}

/** Cramér's V with Bergsma's correction for bias, over the given rows that observe both columns. */
export function cramersV(a: Int32Array, b: Int32Array, rows: readonly number[]): number {
  const [ofA, ofB, ofBoth] = range(3).map(() => new Map<number, number>());
  const add = (counts: Map<number, number>, key: number): unknown =>
    counts.set(key, (counts.get(key) ?? 0) + 1);
  const both = rows.filter((row) => a[row] >= 0 && b[row] >= 0);
  for (const row of both) {
    add(ofA, a[row]);
    add(ofB, b[row]);
    add(ofBoth, a[row] * 2 ** 16 + b[row]);
  }
  let phiSquared = -1;
  for (const [key, count] of ofBoth)
    phiSquared += count ** 2 / ((ofA.get(key >> 16) ?? 1) * (ofB.get(key & 0xffff) ?? 1));
  const corrected = phiSquared - ((ofA.size - 1) * (ofB.size - 1)) / (both.length - 1);
  const freedom = Math.min(
    ...[ofA, ofB].map(({ size }) => size - 1 - (size - 1) ** 2 / (both.length - 1)),
  );
  return corrected > 0 && freedom > 0 ? Math.sqrt(corrected / freedom) : 0;
}

export class DonorAttention {
  /** §4.2: c[target][source], with 0 on the diagonal */
  correlations: number[][];
  private readonly table: Table;
  private readonly donors: number[];
  private readonly ranges: number[];
  private readonly donorValues: Float64Array[];
  private readonly settings: { share: number; rescale: boolean };

  constructor(table: Table, donors: number[], settings: DonorAttention['settings']) {
    this.table = table;
    this.donors = donors;
    this.settings = settings;
    this.ranges = table.columns
      .map(({ values }) => extent(values))
      .map(([low, high]) => high - low || 1);
    this.donorValues = table.columns.map(({ values }) =>
      Float64Array.from(donors, (row) => values[row]),
    );
    const bins = table.columns.map((column) => binned(column, BINS));
    const below = bins.map((a, j) => bins.slice(0, j).map((b) => cramersV(a, b, donors)));
    this.correlations = bins.map((_a, j) => bins.map((_b, z) => below[j][z] ?? below[z][j] ?? 0));
  }

  /** Eq. 2: each donor's Σ_z c_zj·sim(x_iz, x_hz), over the columns that both rows observe. */
  scores(row: number, target: number, asked = this.table): Float64Array {
    const [scores, shared] = [0, 1].map(() => new Float64Array(this.donors.length));
    let full = 0;
    asked.columns.forEach((column, z) => {
      const weight = this.correlations[target][z];
      if (column.missing[row] || weight === 0) return;
      const own = column.values[row];
      const others = this.donorValues[z];
      const span = this.ranges[z];
      const isCategory = hasLevels(column);
      full += weight;
      for (let h = 0; h < others.length; h++) {
        const gap = Math.abs(own - others[h]);
        if (Number.isNaN(gap)) continue;
        scores[h] += weight * (isCategory ? Number(gap === 0) : 1 - gap / span);
        shared[h] += weight;
      }
    });
    return this.settings.rescale
      ? scores.map((score, h) => (shared[h] > 0 ? (score * full) / shared[h] : 0))
      : scores;
  }

  /** The top share of the donors that observe the target, with their renormalised softmax weights. */
  donorsOf(row: number, target: number, asked = this.table): Donor[] {
    const values = this.donorValues[target];
    const scores = this.scores(row, target, asked);
    for (let h = 0; h < scores.length; h++) if (Number.isNaN(values[h])) scores[h] = NaN;
    const sorted = knownOf(scores).sort();
    // Donors that tie with the last one stay, and rounding must not decide a tie.
    const least =
      sorted[sorted.length - Math.max(1, Math.round(this.settings.share * sorted.length))] - 1e-9;
    const kept: number[] = [];
    for (let h = 0; h < scores.length; h++) if (scores[h] >= least) kept.push(h);
    // Eq. 3, over the donors that κ keeps
    const weights = softmax(kept.map((h) => scores[h]));
    return kept.map((h, k) => ({ row: this.donors[h], weight: weights[k] }));
  }

  /** Eq. 1: a weighted average or vote. A column that no donor observes gets its mean. */
  fills(onProgress: (share: number) => void, asked = this.table): Fills {
    const { columns } = this.table;
    const sheet = new FillSheet(asked);
    const fallbacks = columns.map((column) => typicalValue(column, observedValues(column)));
    const rows = incompleteRows(asked);
    sheet.write(rows, (i, j) => {
      onProgress(i / rows.length);
      const { values, levels } = columns[j];
      const donors = this.donorsOf(rows[i], j, asked);
      if (donors.length === 0) return fallbacks[j];
      if (!hasLevels(columns[j])) return sum(donors.map(({ row, weight }) => weight * values[row]));
      const votes = new Float64Array(levels.length);
      for (const { row, weight } of donors) votes[values[row]] += weight;
      return argmax(votes);
    });
    return sheet.fills;
  }
}

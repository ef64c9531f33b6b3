import type { Feature, TrainingData } from './training-data.ts';

/** A rival must win by more than rounding, or a change of unit could change the tree. */
const WINNING_MARGIN = 1 + 1e-9;
/** With many classes, a nominal feature's categories are ordered by this many of them in turn. */
const ORDERINGS_TRIED = 4;

interface CategoryRun {
  start: number;
  end: number;
  mean: number;
}

/**
 * Finds the best binary split of one node: the one that most lowers the squared error, or the
 * Gini impurity. Call `begin`, then `consider` for each feature, then read `cut`.
 */
export class SplitSearch {
  weight = 0;
  mean = 0;
  impurity = 0;
  /** The winner sends `rows[start..cut)` left. `feature` is null while no split is good enough. */
  feature: Feature | null = null;
  rows: Int32Array;
  cut = 0;

  private data!: TrainingData;
  private start = 0;
  private end = 0;
  private minLeaf = 1;
  private gainToBeat = 0;
  private classTotals = new Float64Array(0);
  private classesLeft = new Float64Array(0);
  private readonly regrouped: [Int32Array, Int32Array];

  constructor(rowCount: number) {
    this.regrouped = [new Int32Array(rowCount), new Int32Array(rowCount)];
    this.rows = this.regrouped[0];
  }

  use(data: TrainingData, minLeaf: number): void {
    this.data = data;
    this.minLeaf = minLeaf;
    if (this.classTotals.length !== data.classes) {
      this.classTotals = new Float64Array(data.classes);
      this.classesLeft = new Float64Array(data.classes);
    }
  }

  /** Measures the node that holds `rows[start..end)`. */
  begin(rows: Int32Array, start: number, end: number, minGain: number): void {
    this.start = start;
    this.end = end;
    this.feature = null;
    if (this.data.classes > 0) this.measureClasses(rows);
    else this.measureNumbers(rows);
    this.gainToBeat = Math.max(minGain, this.impurity * 1e-12);
  }

  /** Tries every cut of one feature. `rows` holds the node's rows in that feature's order. */
  consider(feature: Feature, rows: Int32Array): void {
    if (feature.values[rows[this.start]] === feature.values[rows[this.end - 1]]) return;
    if (!feature.nominal) {
      this.scan(feature, rows);
    } else if (this.data.classes === 0) {
      // Ordering categories by their mean finds the best of all subsets (Breiman et al., 1984).
      this.scan(feature, this.orderCategories(feature, rows, null));
    } else {
      for (const label of this.largestClasses()) {
        this.scan(feature, this.orderCategories(feature, rows, label));
      }
    }
  }

  private measureNumbers(rows: Int32Array): void {
    const { target, weights } = this.data;
    const { start, end } = this;
    // Measuring from one of the node's own values makes a pure node's impurity exactly zero.
    const origin = target[rows[start]];
    let weight = 0;
    let total = 0;
    let squares = 0;
    for (let i = start; i < end; i++) {
      const row = rows[i];
      const offset = target[row] - origin;
      weight += weights[row];
      total += weights[row] * offset;
      squares += weights[row] * offset * offset;
    }
    this.weight = weight;
    this.mean = origin + total / weight;
    this.impurity = squares - (total * total) / weight;
  }

  private measureClasses(rows: Int32Array): void {
    const { target, weights } = this.data;
    const totals = this.classTotals.fill(0);
    for (let i = this.start; i < this.end; i++) totals[target[rows[i]]] += weights[rows[i]];
    let weight = 0;
    let squares = 0;
    for (let label = 0; label < totals.length; label++) {
      weight += totals[label];
      squares += totals[label] ** 2;
    }
    this.weight = weight;
    this.impurity = weight - squares / weight;
  }

  private scan(feature: Feature, rows: Int32Array): void {
    const { values } = feature;
    const cut = this.data.classes > 0 ? this.scanGini(values, rows) : this.scanError(values, rows);
    if (cut === 0) return;
    this.feature = feature;
    this.rows = rows;
    this.cut = cut;
  }

  /** The gain of a cut is excess² · weight / (left · right), compared here without dividing. */
  private scanError(values: Float64Array, rows: Int32Array): number {
    const { target, weights } = this.data;
    const { weight, mean, minLeaf } = this;
    const last = this.end - 1;
    let toBeat = this.gainToBeat / weight;
    let cut = 0;
    let left = 0;
    let excess = 0;
    for (let i = this.start; i < last; i++) {
      const row = rows[i];
      left += weights[row];
      excess += weights[row] * (target[row] - mean);
      const balance = left * (weight - left);
      if (excess * excess <= toBeat * balance) continue;
      if (values[row] === values[rows[i + 1]] || left < minLeaf || weight - left < minLeaf)
        continue;
      toBeat = ((excess * excess) / balance) * WINNING_MARGIN;
      cut = i + 1;
    }
    if (cut > 0) this.gainToBeat = toBeat * weight;
    return cut;
  }

  /** Keeps each side's sum of squared class weights up to date as rows move left one by one. */
  private scanGini(values: Float64Array, rows: Int32Array): number {
    const { target, weights } = this.data;
    const { weight, minLeaf, classTotals } = this;
    const classesLeft = this.classesLeft.fill(0);
    const purity = weight - this.impurity;
    let squaresLeft = 0;
    let squaresRight = purity * weight;
    let left = 0;
    let cut = 0;
    for (let i = this.start; i < this.end - 1; i++) {
      const row = rows[i];
      const label = target[row];
      const moved = weights[row];
      squaresLeft += moved * (2 * classesLeft[label] + moved);
      squaresRight -= moved * (2 * (classTotals[label] - classesLeft[label]) - moved);
      classesLeft[label] += moved;
      left += moved;
      if (values[row] === values[rows[i + 1]] || left < minLeaf || weight - left < minLeaf)
        continue;
      const gain = squaresLeft / left + squaresRight / (weight - left) - purity;
      if (gain <= this.gainToBeat) continue;
      this.gainToBeat = gain * WINNING_MARGIN;
      cut = i + 1;
    }
    return cut;
  }

  private largestClasses(): number[] {
    const totals = this.classTotals;
    const present = [...totals.keys()].filter((label) => totals[label] > 0);
    present.sort((a, b) => totals[b] - totals[a]);
    return present.slice(0, present.length === 2 ? 1 : ORDERINGS_TRIED);
  }

  /** The node's rows with categories ordered by mean target, or by their share of `label`. */
  private orderCategories({ values }: Feature, rows: Int32Array, label: number | null): Int32Array {
    const { target, weights } = this.data;
    const runs: CategoryRun[] = [];
    for (let start = this.start, end = start; start < this.end; start = end) {
      let weight = 0;
      let total = 0;
      for (; end < this.end && values[rows[end]] === values[rows[start]]; end++) {
        const row = rows[end];
        weight += weights[row];
        total += weights[row] * (label === null ? target[row] : Number(target[row] === label));
      }
      runs.push({
        start,
        end,
        mean: Math.fround(total / weight - (label === null ? this.mean : 0)),
      });
    }
    runs.sort((a, b) => a.mean - b.mean);
    // Of the two buffers, one may hold the best split so far.
    const ordered = this.regrouped[this.rows === this.regrouped[0] ? 1 : 0];
    let next = this.start;
    for (const run of runs) for (let i = run.start; i < run.end; i++) ordered[next++] = rows[i];
    return ordered;
  }
}

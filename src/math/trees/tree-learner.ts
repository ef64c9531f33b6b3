import type { Random } from '../random.ts';
import { SplitSearch } from './split-search.ts';
import type { Feature, TrainingData, TreeSettings } from './training-data.ts';

/** Just past half way, so that a value exactly between two others goes left in any unit. */
const THRESHOLD_POSITION = 0.5 + 1e-7;

/** A view into the learner's buffers, valid only while the callback runs. */
export interface Leaf {
  /** The training rows in this leaf are `rows[start..end)`. */
  rows: Int32Array;
  start: number;
  end: number;
  /** The query rows that fall in it are `queries[queryStart..queryEnd)`. */
  queries: Int32Array;
  queryStart: number;
  queryEnd: number;
  /** The weighted mean target, in a regression tree. */
  mean: number;
}

/**
 * Classification and regression trees (CART) over typed arrays.
 *
 * Every user of a tree knows beforehand which rows it will ask about. So those rows go down the
 * tree while it grows, no tree is stored, and a branch that none of them enters is never built.
 * Each feature keeps a sorted list of rows, and a node is the same range of every list.
 */
export class TreeLearner {
  private readonly search: SplitSearch;
  private readonly lists: Int32Array[] = [];
  private readonly spare: Int32Array;
  private readonly sides: Float64Array;
  private readonly leaf: Leaf;
  private readonly candidates: number[] = [];

  constructor(rowCount: number) {
    this.search = new SplitSearch(rowCount);
    // One slot more, because the branch-free loops write before they decide to advance.
    this.spare = new Int32Array(rowCount + 1);
    this.sides = new Float64Array(rowCount);
    const queries = new Int32Array(rowCount + 1);
    const rows = this.list(0);
    this.leaf = { rows, start: 0, end: 0, queries, queryStart: 0, queryEnd: 0, mean: 0 };
  }

  /** Grows one tree, and calls `visit` for each leaf that holds one of the `queries`. */
  grow(
    data: TrainingData,
    settings: TreeSettings,
    queries: ArrayLike<number>,
    random: Random,
    visit: (leaf: Leaf) => void,
  ): void {
    const { search, leaf } = this;
    search.use(data, settings.minLeaf);
    leaf.queries.set(queries);
    const size = this.loadSample(data);
    let minGain = 0;
    if (settings.minGain > 0) {
      search.begin(leaf.rows, 0, size, 0);
      minGain = settings.minGain * search.impurity;
    }

    const pending = [0, size, 0, queries.length];
    for (let top = 4; top > 0;) {
      const queryEnd = (leaf.queryEnd = pending[--top]);
      const queryStart = (leaf.queryStart = pending[--top]);
      const end = (leaf.end = pending[--top]);
      const start = (leaf.start = pending[--top]);
      search.begin(leaf.rows, start, end, minGain);
      if (search.weight >= settings.minSplit && search.impurity > 0) {
        this.considerFeatures(data.features, settings.featuresPerSplit, random);
      }
      if (search.feature === null) {
        leaf.mean = search.mean;
        visit(leaf);
        continue;
      }
      const { cut } = search;
      const queryCut = this.applySplit(data.features, search.feature);
      if (queryCut > queryStart) {
        pending[top++] = start;
        pending[top++] = cut;
        pending[top++] = queryStart;
        pending[top++] = queryCut;
      }
      if (queryCut < queryEnd) {
        pending[top++] = cut;
        pending[top++] = end;
        pending[top++] = queryCut;
        pending[top++] = queryEnd;
      }
    }
  }

  private list(index: number): Int32Array {
    return (this.lists[index] ??= new Int32Array(this.spare.length));
  }

  /** Fills each feature's list with the rows of positive weight, and returns how many there are. */
  private loadSample({ features, weights }: TrainingData): number {
    let size = 0;
    if (features.length === 0) {
      for (let row = 0; row < weights.length; row++) if (weights[row]) this.leaf.rows[size++] = row;
    }
    this.candidates.length = features.length;
    for (let f = 0; f < features.length; f++) {
      const { order } = features[f];
      const list = this.list(f);
      this.candidates[f] = f;
      size = 0;
      for (let i = 0; i < order.length; i++) {
        // Branch-free form of: if (weights[row] > 0) list[size++] = row.
        const row = order[i];
        list[size] = row;
        size += -weights[row] >>> 31;
      }
    }
    return size;
  }

  private considerFeatures(features: Feature[], wanted: number, random: Random): void {
    const { candidates } = this;
    const count = Math.min(wanted, features.length);
    for (let i = 0; i < count; i++) {
      const j = count < features.length ? i + random.below(features.length - i) : i;
      const f = candidates[j];
      candidates[j] = candidates[i];
      candidates[i] = f;
      this.search.consider(features[f], this.lists[f]);
    }
  }

  /** Divides the current node's queries and lists, and returns where the right queries begin. */
  private applySplit(features: Feature[], { values, nominal }: Feature): number {
    const { leaf } = this;
    const { rows, cut } = this.search;
    const keys = nominal ? this.sidesByCategory(values) : values;
    const below = keys[rows[cut - 1]];
    const threshold = below + (keys[rows[cut]] - below) * THRESHOLD_POSITION;
    const queryCut = this.partition(
      leaf.queries,
      leaf.queryStart,
      leaf.queryEnd,
      keys,
      threshold,
      true,
    );
    for (let f = 0; f < features.length; f++) {
      const list = this.lists[f];
      if (list !== rows)
        this.partition(list, leaf.start, leaf.end, keys, below, queryCut < leaf.queryEnd);
    }
    return queryCut;
  }

  /** 0 for left and 1 for right. A category that the node has not seen follows the majority. */
  private sidesByCategory(values: Float64Array): Float64Array {
    const { rows, cut } = this.search;
    const { start, end, queries, queryStart, queryEnd } = this.leaf;
    const leftIsSmaller = cut - start < end - cut;
    const minority = new Set<number>();
    for (let i = leftIsSmaller ? start : cut; i < (leftIsSmaller ? cut : end); i++) {
      minority.add(values[rows[i]]);
    }
    for (let i = queryStart; i < queryEnd; i++) {
      this.sides[queries[i]] = Number(minority.has(values[queries[i]]) !== leftIsSmaller);
    }
    for (let i = start; i < end; i++) this.sides[rows[i]] = Number(i >= cut);
    return this.sides;
  }

  /** Moves the rows with a key up to `limit` to the front of the range, keeping their order, without branches. */
  private partition(
    list: Int32Array,
    start: number,
    end: number,
    keys: Float64Array,
    limit: number,
    keepRight: boolean,
  ): number {
    const { spare } = this;
    let left = start;
    let right = 0;
    for (let i = start; i < end; i++) {
      const row = list[i];
      const flag = +(keys[row] <= limit);
      list[left] = row;
      spare[right] = row;
      left += flag;
      right += 1 - flag;
    }
    if (keepRight) for (let i = 0; i < right; i++) list[left + i] = spare[i];
    return left;
  }
}

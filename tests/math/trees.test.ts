import fc from 'fast-check';
import { expect, test } from 'vitest';
import { argsort, range } from '../../src/math/arrays.ts';
import { Random } from '../../src/math/random.ts';
import { sum } from '../../src/math/statistics.ts';
import { makeFeature } from '../../src/math/trees/training-data.ts';
import { TreeLearner } from '../../src/math/trees/tree-learner.ts';

const FULL = { minLeaf: 1, minSplit: 2, minGain: 0, featuresPerSplit: Infinity };

/** The training rows that share a leaf with each query. */
function leaves(data, settings, queries) {
  const found = new Map();
  new TreeLearner(data.target.length).grow(data, settings, queries, new Random(1), (leaf) => {
    const members = [...leaf.rows.subarray(leaf.start, leaf.end)].sort((a, b) => a - b);
    for (const query of leaf.queries.subarray(leaf.queryStart, leaf.queryEnd))
      found.set(query, members);
  });
  return queries.map((query) => found.get(query));
}

function impurity({ target, weights, classes }, rows) {
  const total = sum(rows.map((row) => weights[row]));
  const outputs = classes
    ? range(classes).map((k) => (row) => +(target[row] === k))
    : [(row) => target[row]];
  return sum(
    outputs.map((y) => {
      const centre = sum(rows.map((row) => weights[row] * y(row))) / total;
      return sum(rows.map((row) => weights[row] * (y(row) - centre) ** 2));
    }),
  );
}

function randomProblem(seed, { classes = 0, nominal = false, rows = 40 } = {}) {
  const random = new Random(seed);
  const column = (draw) => Float64Array.from(range(rows), draw);
  return {
    features: range(3).map(() =>
      makeFeature(
        column(() => random.below(nominal ? 6 : 15)),
        nominal,
      ),
    ),
    target: column(() => (classes ? random.below(classes) : random.normal())),
    classes,
    weights: Int32Array.from(range(rows), () => random.below(3)),
  };
}

test.each([
  ['squared error', {}],
  ['Gini', { classes: 4 }],
  ['subsets of categories', { nominal: true }],
])('the first split is the best that brute force finds: %s', (_, kind) => {
  for (let seed = 0; seed < 40; seed++) {
    const data = randomProblem(seed, kind);
    const sample = range(40).filter((row) => data.weights[row] > 0);
    const minLeaf = kind.nominal ? 1 : 4;
    const weight = (rows) => sum(rows.map((row) => data.weights[row]));
    const splits = data.features.flatMap(({ values }) =>
      range(64).map((rule) => {
        const goesLeft = (row) => (kind.nominal ? (rule >> values[row]) & 1 : values[row] <= rule);
        return [sample.filter(goesLeft), sample.filter((row) => !goesLeft(row))];
      }),
    );
    const cost = (sides) => sum(sides.map((rows) => impurity(data, rows)));
    const best = Math.min(
      ...splits.filter((sides) => sides.every((rows) => weight(rows) >= minLeaf)).map(cost),
    );

    const stump = leaves(data, { ...FULL, minLeaf, minSplit: weight(sample) }, sample);
    expect(new Set(stump).size).toBe(2);
    expect(cost([...new Set(stump)])).toBeCloseTo(best, 9);
  }
});

test('skipping the branches that no query enters changes no answer', () => {
  for (const kind of [{}, { classes: 3 }, { nominal: true }, { nominal: true, classes: 5 }]) {
    const data = randomProblem(7, { ...kind, rows: 200 });
    const all = leaves(data, { ...FULL, minLeaf: 3 }, range(200));
    for (const query of range(200)) {
      expect(leaves(data, { ...FULL, minLeaf: 3 }, [query])).toEqual([all[query]]);
      if (data.weights[query] > 0) expect(all[query]).toContain(query);
    }
  }
});

test('a split that gains less than minGain of the root is not made', () => {
  const x = Float64Array.from(range(8));
  const target = Float64Array.of(0, 0, 0.01, 0.01, 9, 9, 9, 9);
  const data = {
    features: [makeFeature(x, false)],
    target,
    classes: 0,
    weights: new Int32Array(8).fill(1),
  };
  expect(leaves(data, FULL, [0])).toEqual([[0, 1]]);
  expect(leaves(data, { ...FULL, minGain: 1e-4 }, [0])).toEqual([[0, 1, 2, 3]]);
});

test('a category that the tree never saw follows the majority', () => {
  const data = {
    features: [makeFeature(Float64Array.of(0, 0, 0, 1, 2), true)],
    target: Float64Array.of(5, 5, 5, 9, 0),
    classes: 0,
    weights: Int32Array.of(1, 1, 1, 1, 0),
  };
  expect(leaves(data, FULL, [4])).toEqual([[0, 1, 2]]);
});

test('argsort is a stable sort', () => {
  const values = fc.array(
    fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double({ noNaN: true, noDefaultInfinity: true })),
  );
  fc.assert(
    fc.property(values, (list) => {
      expect([...argsort(Float64Array.from(list))]).toEqual(
        range(list.length).sort((a, b) => list[a] - list[b]),
      );
    }),
    { seed: 1 },
  );
});

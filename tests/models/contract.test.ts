// Every registered method inherits these tests.
import { describe, expect, test } from 'vitest';
import { TASKS } from '../../src/experiment/tasks.ts';
import { range } from '../../src/math/arrays.ts';
import { Random } from '../../src/math/random.ts';
import { extent } from '../../src/math/statistics.ts';
import { METHODS } from '../../src/models/registry.ts';
import {
  eraseCells,
  gapCount,
  gapRows,
  hasLevels,
  isModelled,
  makeColumn,
  makeTable,
  observedValues,
  selectRows,
} from '../../src/table/table.ts';
import { example, fillsOf, hideAtRandom, impute, normalTable, tableOf } from '../support/tables.ts';
import { tinyOptions } from '../support/tiny.ts';

const penguins = selectRows(
  example('penguins').table,
  range(60).map((i) => i * 5 + 3),
);
const mixed = hideAtRandom(penguins, 0.2);

const random = new Random('awkward');
const numbers = (count, scale = 1) =>
  range(count).map(() => Number((scale * random.normal()).toFixed(3)));
const holed = (list, every, offset = 0) =>
  list.map((value, i) => (i % every === offset ? null : value));
const base = numbers(30);

const AWKWARD = {
  'an exact multiple and a duplicate': tableOf({
    a: holed(base, 5),
    twice: base.map((v) => 2 * v),
    same: base,
    b: holed(numbers(30), 4, 1),
  }),
  '5 rows by 8 columns': tableOf(
    Object.fromEntries(range(8).map((j) => [`c${j}`, holed(numbers(5), 5, j % 5)])),
  ),
  'a constant column': tableOf({
    a: holed(base, 5),
    fixed: holed(
      base.map(() => 2.5),
      4,
      1,
    ),
  }),
  'one observed value': tableOf({
    a: holed(base, 5, 1),
    lone: base.map((v, i) => (i ? null : v)),
    kind: base.map((_, i) => (i === 2 ? 'x' : null)),
  }),
  'a row with nothing observed': tableOf({ a: holed(base, 7), b: holed(numbers(30), 7) }),
  'four observed values': tableOf({ a: base, few: base.map((v, i) => (i < 4 ? v + 1 : null)) }),
  'exactly one gap': tableOf({ a: holed(base, 30, 4), b: numbers(30) }),
  'a single column': tableOf({ a: holed(base, 3, 1) }),
  'two rows': tableOf({ a: [1.5, null], b: [null, 2.5] }),
  'columns that never overlap': tableOf({ a: holed(base, 2), b: holed(numbers(30), 2, 1) }),
  'only categories': tableOf({
    a: holed(
      base.map((v) => (v > 0 ? 'up' : 'down')),
      4,
    ),
    b: holed(
      base.map((_, i) => 'xyz'[i % 3]),
      5,
      1,
    ),
  }),
  '300 categories, most of them rare': tableOf({
    kind: holed(
      range(700).map((i) => `k${i < 330 ? i : i % 7}`),
      11,
    ),
    size: holed(numbers(700), 50, 3),
  }),
  'dates and ordered levels': tableOf(
    {
      day: holed(
        range(28).map((i) => `2024-02-${String(i + 1).padStart(2, '0')}`),
        6,
        2,
      ),
      grade: holed(
        range(28).map((i) => ['low', 'mid', 'high'][i % 3]),
        5,
      ),
    },
    { columns: [{ name: 'grade', levels: ['low', 'mid', 'high'] }] },
  ),
};

const withLabel = (table) => ({
  ...table,
  columns: table.columns.with(0, { ...penguins.columns[0], role: 'label' }),
});

const LABELLED = { table: withLabel(mixed) };
const USEFUL = {
  ...LABELLED,
  mode: { pluginInterval: 1, reconstructionWeight: 0, learningRate: 0.05 },
};
const RULED = {
  table: hideAtRandom(
    tableOf({
      a: range(30).map((i) => 'pqr'[i % 3]),
      b: range(30).map((i) => 'uvwxy'[i % 5]),
      ofA: range(30).map((i) => 'st'[+(i % 3 > 0)]),
      ofBoth: range(30).map((i) => 'mn'[+(i % 3 < i % 5)]),
      size: numbers(30),
    }),
    0.2,
  ),
};

/** A stand-in for a language model, whose replies depend on every letter of the prompt. */
async function scrambledAnswers(id, table, options) {
  const questions = await TASKS.questions({
    table,
    choice: { id, preset: 'quick', options },
    seed: 1,
  });
  const replies = questions.map(({ user }) => {
    const stream = new Random(user);
    return JSON.stringify({
      body_mass_g: { value: 3000 + stream.below(2000), confidence: stream.pick(['High', 'Low']) },
    });
  });
  return { model: 'scrambled', replies, problem: null };
}

/** Options that matter only in some mode or on some table, or whose value cannot be guessed. */
const SPECIAL_OPTIONS = {
  sdeNoise: { mode: { sampler: 'sde' } },
  tDegrees: { mode: { model: 't' } },
  importance: { mode: { parameters: 'monotone-filled' } },
  kappa: { mode: { learnKappa: false } },
  effectiveSize: { value: 3 },
  cells: { value: 'species' },
  plan: { value: 'sex: cart ~ body_mass_g' },
  auxiliary: { table: withLabel(mixed) },
  predictorsOnly: { value: 'species', table: withLabel(mixed) },
  testShare: { value: 0.2 },
  'midas.passes': { mode: { fills: 'point' } },
  'midas.overimpute': { mode: { steps: 40, learningRate: 0.3 } },
  largestCount: { value: 10_000 },
  'u-vae.width': { value: 40 },
  samples: { value: 10 },
  'demissvae.particles': { mode: { fills: 'point' } },
  learnSlopes: { mode: { learningRate: 0.2 } },
  'gedi.training': LABELLED,
  'gedi.folds': { ...LABELLED, mode: { steps: 20, weightRate: 1 }, value: 3 },
  'gedi.weightRate': { ...LABELLED, mode: { steps: 20 }, value: 1 },
  'ddgani.utility': USEFUL,
  'ddgani.utilityWeight': USEFUL,
  'ddgani.pluginInterval': { ...USEFUL, value: 30 },
  'ddgani.dependencies': RULED,
  'ddgani.dependencyWeight': RULED,
  'ddgani.leftSide': RULED,
  'ddgani.refine': {
    ...RULED,
    mode: {
      pluginInterval: 2,
      steps: 24,
      learningRate: 0.05,
      dependencyWeight: 0.1,
      preFill: 'mean',
    },
  },
  'llm-forest.about': { asks: true, value: 'Penguins' },
  'llm-forest.vote': { asks: true },
  'llm-forest.promptTokens': { asks: true, value: 700 },
  'llm-forest.hops': { value: 2 },
  byLabel: { table: withLabel(mixed) },
};

function expectFilled(table, result, draws) {
  expect(result.draws).toHaveLength(draws);
  table.columns.forEach((column, j) => {
    for (const fills of result.draws)
      expect(fills[j]).toHaveLength(isModelled(column) ? gapCount(column) : 0);
    const known = new Set(observedValues(column));
    const isValid = hasLevels(column) ? (value) => known.has(value) : Number.isFinite;
    expect(fillsOf(result, j).filter((value) => !isValid(value))).toEqual([]);
  });
}

describe.each(METHODS.filter(({ data }) => data === 'table').map((method) => [method.id, method]))(
  '%s',
  (id, method) => {
    const tiny = tinyOptions(method);
    const run = (table, settings = {}) =>
      impute(id, table, { ...settings, options: { ...tiny, ...settings.options } });

    test('fills a mixed table, leaves its input alone, and makes the draws asked for', async () => {
      const before = structuredClone(mixed);
      const result = await run(mixed, { draws: 3 });
      expectFilled(mixed, result, 3);
      expect(mixed).toEqual(before);
      const distinct = new Set(result.draws.map((fills) => JSON.stringify(fills))).size;
      expect(distinct).toBe(method.draws ? 3 : 1);
    });

    test('a draw depends on the seed and its own number alone', async () => {
      const [three, one, other] = [
        await run(mixed, { draws: 3 }),
        await run(mixed, { draws: 1 }),
        await run(mixed, { seed: 2 }),
      ];
      expect(one.draws[0]).toEqual(three.draws[0]);
      expect((await run(mixed, { draws: 3 })).draws).toEqual(three.draws);
      if (method.draws) expect(other.draws[0]).not.toEqual(one.draws[0]);
    });

    test('hidden values cannot reach it', async () => {
      const hidden = mixed.columns.map(({ missing }) => missing);
      const altered = makeTable(
        penguins.columns.map((column, j) =>
          makeColumn(
            column.name,
            column.values.map((v, row) => (hidden[j][row] ? 0 : v)),
            column,
          ),
        ),
      );
      expect((await run(eraseCells(altered, hidden))).draws).toEqual((await run(mixed)).draws);
    });

    test.each(Object.keys(AWKWARD))('fills %s', async (name) => {
      expectFilled(AWKWARD[name], await run(AWKWARD[name]), 2);
    });

    test('a constant column is filled with its constant', async () => {
      expect(new Set(fillsOf(await run(AWKWARD['a constant column']), 1))).toEqual(new Set([2.5]));
    });

    test('blank and pass-through columns stay as they are, with a notice', async () => {
      const table = tableOf({
        a: holed(base, 5),
        blank: base.map(() => null),
        name: holed(
          base.map((_, i) => `person ${i}`),
          9,
        ),
      });
      const result = await run(table);
      expectFilled(table, result, 2);
      expect(result.notices.join()).toMatch(/Left blank.*"blank".*Passed through.*"name"/);
    });

    test('with real gaps and a mask together, errors count only the masked cells', async () => {
      const { draws } = await run(mixed);
      const spoiled = draws.map((fills) =>
        fills.map((values, j) => {
          const rows = gapRows(mixed.columns[j]);
          return values.map((value, gap) => (penguins.columns[j].missing[rows[gap]] ? 0 : value));
        }),
      );
      const errors = (each) => ({
        ...TASKS.truthScores({ truth: penguins, table: mixed, draws: each, seed: 1 }),
        energy: 0,
        wasserstein: 0,
      });
      expect(spoiled).not.toEqual(draws);
      expect(errors(spoiled)).toEqual(errors(draws));
    });

    test('a table with no gap comes back as it is', async () => {
      const result = await run(normalTable(10, 2));
      expect([fillsOf(result, 0), result.notices]).toEqual([[], ['There are no gaps to fill.']]);
    });

    test('fills keep to 0 and 1, whole counts, their sign and their bounds', async () => {
      const table = tableOf(
        {
          flag: holed(
            base.map((v) => +(v > 0)),
            3,
          ),
          count: holed(
            base.map((v) => Math.floor(Math.abs(v) ** 3)),
            3,
            1,
          ),
          amount: holed(
            base.map((v) => Math.exp(3 * v).toFixed(4)),
            3,
            2,
          ),
          bounded: holed(numbers(30), 2),
        },
        { columns: [{ name: 'bounded', min: -0.25, max: 0.25 }] },
      );
      const result = await run(table, { draws: 5 });
      expect(fillsOf(result, 0).every((value) => value === 0 || value === 1)).toBe(true);
      expect(fillsOf(result, 1).every((value) => Number.isInteger(value) && value >= 0)).toBe(true);
      expect(extent(fillsOf(result, 2))[0]).toBeGreaterThan(0);
      expect(extent(fillsOf(result, 3).map(Math.abs))[1]).toBeLessThanOrEqual(0.25);
    });

    test("changing a column's unit changes nothing but its unit", async () => {
      const table = hideAtRandom(normalTable(60, 3), 0.2);
      const units = [300_000, 0.0001, 1];
      const scaled = makeTable(
        table.columns.map((column, j) =>
          makeColumn(
            column.name,
            column.values.map((v) => v * units[j]),
          ),
        ),
      );
      const [plain, converted] = [await run(table), await run(scaled)];
      units.forEach((unit, j) => {
        const expected = fillsOf(plain, j);
        fillsOf(converted, j).forEach((value, i) =>
          expect(value / unit).toBeCloseTo(expected[i], 4),
        );
      });
    });

    test.each(Object.entries(method.options))('the option %s has an effect', async (name, spec) => {
      const usual = tiny[name] ?? spec.default;
      let value = usual > spec.min ? spec.min : spec.max;
      if (spec.kind === 'choice') value = spec.choices.find((choice) => choice !== usual);
      if (spec.kind === 'switch') value = !usual;
      const {
        mode = {},
        table = mixed,
        ...special
      } = SPECIAL_OPTIONS[`${id}.${name}`] ?? SPECIAL_OPTIONS[name] ?? {};
      const drawsWith = async (options) => {
        const answers =
          special.asks && (await scrambledAnswers(id, table, { ...tiny, ...options }));
        return (await run(table, { options, answers })).draws;
      };
      expect(await drawsWith({ ...mode, [name]: special.value ?? value })).not.toEqual(
        await drawsWith(mode),
      );
    });

    test('asking for its picture does not change its fills', async () => {
      const focus = ['bill_length_mm', 'body_mass_g'];
      expect((await run(mixed, { focus })).draws).toEqual((await run(mixed)).draws);
    });

    if (method.family !== 'baseline') {
      test('reports rising progress, and stops when told to', async () => {
        const shares = [];
        await run(mixed, { control: { onProgress: (share) => shares.push(share) } });
        expect(shares).toEqual(shares.toSorted((a, b) => a - b));
        expect(shares.at(-1)).toBeLessThanOrEqual(1);
        const stopper = new AbortController();
        const stopped = run(mixed, {
          control: { signal: stopper.signal, onProgress: () => stopper.abort() },
        });
        await expect(stopped).rejects.toMatchObject({ name: 'AbortError' });
      });
    }
  },
);

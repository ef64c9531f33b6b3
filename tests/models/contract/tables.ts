// The tables that every method must take.
import { range } from '../../../src/math/arrays.ts';
import { Random } from '../../../src/math/random.ts';
import { selectRows } from '../../../src/table/table.ts';
import { example, hideAtRandom, tableOf } from '../../support/tables.ts';

export const penguins = selectRows(
  example('penguins').table,
  range(60).map((i) => i * 5 + 3),
);
export const mixed = hideAtRandom(penguins, 0.2);

const random = new Random('awkward');
export const numbers = (count, scale = 1) =>
  range(count).map(() => Number((scale * random.normal()).toFixed(3)));
export const holed = (list, every, offset = 0) =>
  list.map((value, i) => (i % every === offset ? null : value));
export const base = numbers(30);

export const AWKWARD = {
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

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { choiceOf } from '../../src/experiment/experiment.ts';
import { Random } from '../../src/math/random.ts';
import { correlationOf, mean } from '../../src/math/statistics.ts';
import { fillNewRows } from '../../src/models/fill-new-rows.ts';
import { findMethod, METHODS } from '../../src/models/registry.ts';
import { makeColumn, makeTable } from '../../src/table/table.ts';
import { lacuna, scratchFolder } from '../support/cli.ts';
import { hideAtRandom, impute } from '../support/tables.ts';

const random = new Random('new rows');
const pairs = (count, slope) => {
  const x = random.normals(count);
  return [x, x.map((each) => slope * each + 0.1 * random.normal())];
};
const table = hideAtRandom(
  makeTable(pairs(150, 1).map((values, j) => makeColumn('xy'[j], values))),
  0.1,
);
const ABLE = METHODS.filter(({ fillsNewRows: can, usesEngine }) => can && !usesEngine).map(
  ({ id }) => id,
);

test.each(ABLE)('%s fills new rows from its fit, and learns nothing from them', async (id) => {
  const options = id === 'missforest' ? { trees: 10 } : {};
  const fit = {
    choice: { ...choiceOf(id), options },
    table,
    draws: (await impute(id, table, { options })).draws,
  };
  // Far more new rows than old, and in them y falls with x, around 50.
  const [x, y] = pairs(600, -1);
  const holed = y.map((value, row) => (row < 100 ? NaN : 50 + value));
  const { completed } = await fillNewRows(fit, [x, holed], 1);
  expect([completed[0][0], completed[0][1].slice(100)]).toEqual([x, holed.slice(100)]);
  const fills = completed[0][1].slice(0, 100);
  expect(Math.abs(mean(fills))).toBeLessThan(0.5);
  if (findMethod(id).family !== 'baseline')
    expect(correlationOf(fills, x.slice(0, 100))).toBeGreaterThan(0.8);
});

test('a method that cannot says which can', async () => {
  await expect(fillNewRows({ choice: choiceOf('knn'), table, draws: [] }, [], 1)).rejects.toThrow(
    /knn cannot fill new rows.*mice-cart/,
  );
});

test('the command line fills a file with other columns, spellings and categories from a saved fit', () => {
  const folder = scratchFolder();
  const saved = join(folder, 'fit.lacuna');
  expect(
    lacuna(['impute', 'example:penguins', '--method', 'mice-cart', '--save', saved]).status,
  ).toBe(0);
  const { stdout, stderr } = lacuna(
    ['fill', saved, '-'],
    'tag;body_mass_g;species;island;flipper_length_mm\n007;;GENTOO;Biscoe;225\n008;3400;;Mars;185\n',
  );
  expect(stdout).toMatch(
    /^tag;body_mass_g;species;island;flipper_length_mm\n007;[4-6]\d{3};GENTOO;Biscoe;225\n008;3400;(Adelie|Chinstrap);Mars;185\n$/,
  );
  expect(stderr).toMatch(/Absent from the new rows[^]*never saw: "Mars"/);
  expect(
    lacuna(['fill', saved, '-'], 'body_mass_g,species\nheavy,Adelie\n3000,\n').stderr,
  ).toContain('"heavy" is not a value');
});

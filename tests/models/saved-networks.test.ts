import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fill, impute as imputeData, read, train, write } from '../../dist/node/library.js';
import { range } from '../../src/math/arrays.ts';
import { Random } from '../../src/math/random.ts';
import { correlationOf, mean } from '../../src/math/statistics.ts';
import { fillNewRows } from '../../src/models/fill-new-rows.ts';
import { findPart } from '../../src/models/picture.ts';
import { findMethod, METHODS } from '../../src/models/registry.ts';
import { runMethod } from '../../src/models/run-method.ts';
import { makeColumn, makeTable, selectRows } from '../../src/table/table.ts';
import { lacuna, scratchFolder } from '../support/cli.ts';
import { mixedTable } from '../support/engines.ts';
import { hideAtRandom } from '../support/tables.ts';
import { tinyOptions } from '../support/tiny.ts';

const NETWORKS = METHODS.filter(({ usesEngine }) => usesEngine).map(({ id }) => id);

async function fitOf(id, table, options, { further, network } = {}) {
  const choice = { id, preset: 'quick', options, further };
  const result = await runMethod(findMethod(id), choice, table, {
    draws: 1,
    seed: 1,
    engine: 'wasm',
    network,
  });
  return { choice, table, ...result };
}

describe.each(NETWORKS)('%s', (id) => {
  const options = tinyOptions(findMethod(id));
  const all = mixedTable(44);
  const table = selectRows(all, range(32));
  const fresh = all.columns.map(({ values }) => values.slice(32));

  test('fills new rows with its saved weights, and does not train', async () => {
    const fit = await fitOf(id, table, options);
    const curves = [];
    const { completed } = await fillNewRows(fit, fresh, 1, {
      onProgress: (_, losses) => losses && curves.push(losses),
    });
    expect(curves).toEqual([]);
    expect(
      completed[0].map((values, j) =>
        values.map((value, row) =>
          Number.isNaN(fresh[j][row]) && Number.isFinite(value) ? NaN : value,
        ),
      ),
    ).toEqual(fresh);
    expect(completed[0].flatMap((values) => [...values]).every(Number.isFinite)).toBe(true);
    const parts = fit.network.parts.map(({ name, values }) => ({
      name,
      values: values.map((own) => own.map((value) => 0.05 - value)),
    }));
    expect(
      (await fillNewRows({ ...fit, network: { rounds: 0, parts } }, fresh, 1)).completed,
    ).not.toEqual(completed);
  });

  test('trains further from its weights, to the numbers that a run from the start gives', async () => {
    const first = await fitOf(id, table, options);
    const resumed = await fitOf(id, table, options, { further: [2], network: first.network });
    const afresh = await fitOf(id, table, options, { further: [2] });
    expect([resumed.network, resumed.draws]).toEqual([afresh.network, afresh.draws]);
    expect(resumed.network.rounds).toBe(1);
    expect(resumed.network.parts).not.toEqual(first.network.parts);
    // The given weights are really used.
    const other = await fitOf(id, table, { ...options, learningRate: 0.00001 });
    const fromOther = await fitOf(id, table, options, { further: [2], network: other.network });
    expect(fromOther.network.parts).not.toEqual(resumed.network.parts);
  });
});

const random = new Random('saved networks');
function pairs(count, slope) {
  const x = random.normals(count);
  return [x, x.map((each) => 20 + slope * each + 0.1 * random.normal())];
}
const complete = makeTable(pairs(300, 1).map((values, j) => makeColumn('xy'[j], values)));
const holed = hideAtRandom(complete, 0.1);

async function expectLearnedFromOldRowsAlone(fit) {
  // Far more new rows than old, and in them y falls with x, around 70.
  const [x, y] = pairs(600, -1);
  const { completed, notices } = await fillNewRows(
    fit,
    [x, y.map((value, row) => (row < 100 ? NaN : 50 + value))],
    1,
  );
  const fills = completed[0][1].slice(0, 100);
  expect(Math.abs(mean(fills) - 20)).toBeLessThan(0.5);
  expect(correlationOf(fills, x.slice(0, 100))).toBeGreaterThan(0.7);
  return notices;
}

test.each(['diffusion', 'miwae', 'sni', 'm-rnn'])(
  '%s fills new rows as its own rows taught it',
  async (id) => {
    await expectLearnedFromOldRowsAlone(await fitOf(id, holed, { steps: 500 }));
  },
);

test.each(['diffusion', 'm-rnn'])(
  'a fit of %s on a table with no gaps trains when it is first needed, and says so',
  async (id) => {
    const notices = await expectLearnedFromOldRowsAlone(await fitOf(id, complete, { steps: 500 }));
    expect(notices.join()).toContain('holds no weights');
  },
);

test('further training starts near the loss at which it stopped', async () => {
  const lossesOf = ({ picture }) =>
    findPart(picture, 'losses').points.map(({ losses }) => losses[0]);
  const first = await fitOf('miwae', holed, { steps: 300 });
  const [resumed] = lossesOf(
    await fitOf('miwae', holed, { steps: 300 }, { further: [5], network: first.network }),
  );
  const [start, ...later] = lossesOf(first);
  expect(resumed - later.at(-1)).toBeLessThan((start - later.at(-1)) / 4);
});

test('weights of another shape are refused', async () => {
  const { network } = await fitOf('gain', holed, { steps: 1, width: 4 });
  await expect(
    fitOf('gain', holed, { steps: 1, width: 8 }, { further: [1], network }),
  ).rejects.toThrow('do not fit');
});

test('the command line and the library train further and fill alike, through an experiment file', async () => {
  const [first, second] = ['first', 'second'].map((name) =>
    join(scratchFolder(), `${name}.lacuna`),
  );
  const text = [
    'x,y',
    ...range(60).map((k) => `${Math.sin(k).toFixed(3)},${k % 7 ? Math.cos(k).toFixed(3) : ''}`),
  ].join('\n');
  const fresh = 'x,y\n0.250,\n,0.500\n';
  lacuna(['impute', '-', '--method', 'gain', '--set', 'steps=20', '--save', first], text);
  const trained = lacuna(['train', first, '--steps', '30', '--save', second]);
  expect(trained.stderr).toContain('trained further, by 30 steps');

  const csv = async (result) =>
    new TextDecoder().decode((await write(result, { format: 'csv' })).bytes);
  const before = await imputeData(await read(text), {
    method: 'gain',
    options: { steps: 20 },
    draws: 1,
  });
  const after = await train(before, { steps: 30 });
  expect(await csv(after)).toBe(trained.stdout);
  expect(await csv(before)).not.toBe(trained.stdout);
  const filled = lacuna(['fill', second, '-'], fresh);
  expect([filled.stdout, filled.stderr]).toEqual([
    await csv(await fill(after, fresh)),
    expect.not.stringContaining('no weights'),
  ]);
  await expect(train(await imputeData(await read(text), { method: 'mean' }))).rejects.toThrow(
    'not a network',
  );
});

import { expect, test } from 'vitest';
import { choiceOf } from '../../src/experiment/experiment.ts';
import { runMethod } from '../../src/models/run-method.ts';
import { tableOf } from '../support/tables.ts';

const table = tableOf({ size: [1.5, null, 2.5], kind: ['a', 'b', null] });
const fills = (...values) => values.map((value) => Float64Array.from([value].flat()));

function runRogue(imputer, entry = {}) {
  const method = { id: 'rogue', draws: true, options: {}, load: async () => imputer, ...entry };
  return runMethod(method, choiceOf('rogue'), table, { draws: 1, seed: 1, engine: 'wasm' });
}

test.each([
  ['not finite in "size"', () => ({ draws: [fills(NaN, 0)] })],
  ['never observed in "kind"', () => ({ draws: [fills(1, 2)] })],
  ['2 values for the 1 gap', () => ({ draws: [fills([1, 2], 0)] })],
  ['wrong number of columns', () => ({ draws: [fills(1)] })],
  ['returned 0 draws, not 1', () => ({ draws: [] })],
  ['changed its input', (input) => ((input.columns[0].values[0] = 9), { draws: [fills(1, 0)] })],
])('a result is discarded when the method %s', async (message, imputer) => {
  await expect(runRogue(imputer)).rejects.toThrow(message);
  expect(table.columns[0].values[0]).toBe(1.5);
});

test("fills take the column's precision", async () => {
  expect((await runRogue(() => ({ draws: [fills(1.2345, 1)] }))).draws).toEqual([fills(1.2, 1)]);
});

test('a method that cannot apply says why', async () => {
  await expect(runRogue(null, { objection: () => 'It needs a label.' })).rejects.toThrow(
    'It needs a label.',
  );
});

import { expect, test } from 'vitest';
import { lend } from '../../src/workers/transfer.ts';

test('what is lent is an equal copy of every large array, in which shared parts stay shared', async () => {
  const fills = [new Float64Array(2 ** 20).fill(3)];
  const original = { draws: [fills, fills], bytes: Buffer.alloc(2 ** 17, 7), name: 'x' };
  const lent = await lend(original);
  expect(lent.draws[0]).toBe(lent.draws[1]);
  structuredClone(lent, { transfer: [lent.draws[0][0].buffer, lent.bytes.buffer] });
  expect([fills[0].at(-1), original.bytes.at(-1), lent.name]).toEqual([3, 7, 'x']);
});

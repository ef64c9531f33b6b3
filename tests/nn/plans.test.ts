import { beforeAll, expect, test } from 'vitest';
import { activateWasm } from '../../src/kernels/backends.ts';
import { range } from '../../src/math/arrays.ts';
import { worstError } from '../../src/nn/diagnostics/check.ts';
import { resultsOf } from '../support/random-graphs.ts';

beforeAll(activateWasm);

test('random chains of ops have the values and gradients of eager execution', async () => {
  const wrong = [];
  for (const seed of range(Number(process.env.SEEDS ?? 300))) {
    const error = worstError(await resultsOf(seed, false), await resultsOf(seed, true));
    if (!(error < 1e-3)) wrong.push([seed, error]);
  }
  expect(wrong).toEqual([]);
}, 200000);

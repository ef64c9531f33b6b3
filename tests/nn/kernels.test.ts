// The CPU forms. e2e/engines.spec.ts runs the same cases on WebGPU.
import { beforeAll, expect, test } from 'vitest';
import { activateWasm } from '../../src/kernels/backends.ts';
import { eagerly } from '../../src/kernels/compiled.ts';
import { attention } from '../../src/kernels/ops/attention.ts';
import { ACTIVATIONS, dense } from '../../src/kernels/ops/dense.ts';
import { kernelSum } from '../../src/kernels/ops/pairwise.ts';
import * as tf from '../../src/kernels/tf.ts';
import { Random } from '../../src/math/random.ts';
import { checkKernels, checkOp, worstError } from '../../src/nn/diagnostics/check.ts';
import * as reference from '../../src/nn/diagnostics/reference.ts';
import { withParameters } from '../../src/nn/parameters.ts';

beforeAll(activateWasm);

test.each([
  ['in plans', (check) => check()],
  ['eagerly', eagerly],
])(
  '%s, every kernel matches its float64 reference and finite differences, and nothing leaks',
  async (_, within) => {
    const { kernels, leaks } = await within(() => checkKernels('wasm'));
    expect(kernels).toHaveLength(20);
    expect(kernels.filter(({ value, gradient }) => !(value < 1e-5 && gradient < 1e-5))).toEqual([]);
    expect(leaks).toEqual({ tensors: 0, buffers: 0 });
  },
);

test('the check notices a wrong value, a wrong gradient and a NaN', async () => {
  const check = (op) =>
    withParameters(new Random(1), (parameters) =>
      checkOp({ shapes: [[9]], op, plain: (x) => [x] }, parameters),
    );
  const steeper = tf.customGrad((x) => ({
    value: tf.clone(x),
    gradFunc: (dy) => tf.mul(dy, 1.01),
  }));
  expect((await check((x) => [tf.add(x, 0.01)])).value).toBeGreaterThan(1e-3);
  expect(await check((x) => [steeper(x)])).toMatchObject({
    value: 0,
    gradient: expect.closeTo(0.01, 3),
  });
  expect(worstError([[NaN, 1]], [[1, 1]])).toBeNaN();
});

test('a check of WebGPU fails where there is no adapter', async () => {
  await expect(checkKernels('webgpu')).rejects.toThrow('WebGPU is not available here.');
});

test.each(ACTIVATIONS)('%s stays right far from zero, and passes NaN on', (activation) => {
  const inputs = [-1e4, -90, -20, 0, 20, 90, 1e4];
  const apply = (values) =>
    tf.tidy(() =>
      dense(
        tf.tensor(values, [values.length, 1]),
        { weights: tf.ones([1, 1]), bias: tf.zeros([1]) },
        activation,
      )
        .arraySync()
        .flat(),
    );
  expect(apply(inputs)).toEqual(
    reference.dense(inputs, [1], [0], activation).map((value) => expect.closeTo(value, 5)),
  );
  expect(apply([NaN])).toEqual([NaN]);
});

test('attention copes with scores that would overflow', () => {
  const inputs = {
    q: tf.tensor([[[300]]]),
    k: tf.tensor([[[1], [2], [-9]]]),
    v: tf.tensor([[[5], [7], [9]]]),
    heads: 1,
  };
  expect(attention(inputs).arraySync()).toEqual([[[7]]]);
});

test.each([
  ['weights', () => dense(tf.ones([2, 3]), { weights: tf.ones([4, 2]), bias: tf.ones([2]) })],
  [
    'heads',
    () =>
      attention({ q: tf.ones([1, 2, 5]), k: tf.ones([1, 2, 5]), v: tf.ones([1, 2, 5]), heads: 2 }),
  ],
  [
    'values',
    () => kernelSum(tf.ones([2, 3]), tf.ones([4, 3]), tf.ones([5, 1]), { kind: 'distance' }),
  ],
  [
    'float32',
    () => dense(tf.ones([2, 3], 'int32'), { weights: tf.ones([3, 2]), bias: tf.ones([2]) }),
  ],
])('arguments that do not fit are refused before a kernel runs: %s', (word, call) =>
  expect(() => tf.tidy(call)).toThrow(word),
);
